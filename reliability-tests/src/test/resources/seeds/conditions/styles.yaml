conditions:
  a: &shared
    when: >-
      tagValue("{{x}}") > 1
      || tagIsNAFor("y", 1h)
    message: |
      #{1 > 2 ? 'a' : 'b'.toUpperCase()}
  b: *shared
---
conditions: {c: {when: "tagValue(\"z\")\t== '\u00e9'", severity: info}}
