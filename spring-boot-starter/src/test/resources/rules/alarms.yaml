conditions:
  high-flow:
    when: conditionHoldsFor(tagValue("flow") > 10, 5s)
    message: "Flow is #{tag('flow')}"
