conditions:
  high-flow:
    when: conditionHoldsFor(tagValue("flow") > 10, 1h)
    message: "Flow is #{tag('flow')}"
