tags:
  "{pump}/flow": {type: number, maxAge: 5m}
conditions:
  low-flow:
    when: tagValue("{pump}/running") && conditionHoldsFor(tagValue("{pump}/flow") < 10, 5m)
    clearWhen: 'tagValue("{pump}/flow") > 12'
    severity: alarm
    message: "Low flow on #{device['pump']}: #{tag('{pump}/flow') ?: 0}"
    each: [{pump: P1}, {pump: P2}]
facts:
  java.time.LocalDate:
    "#{year}/day": dayOfMonth * 3.6
