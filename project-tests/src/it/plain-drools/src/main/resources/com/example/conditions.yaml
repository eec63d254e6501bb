tags:
  "{pump}/flow": {type: number}
conditions:
  low-flow:
    when: conditionHoldsFor(tagValue("{pump}/flow") < 10, 5m)
    severity: alarm
    message: "Low flow on #{device['pump']}"
