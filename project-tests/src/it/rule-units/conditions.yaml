conditions:
  high-flow:
    when: conditionHoldsFor(tagValue("{pump}/flow") > 10, 1m)
