# The holds are short, so that the simulated station shows something at once.
tags:
  "{pump}/running": {type: boolean, maxAge: 1m}
  "{pump}/flow": {type: number, maxAge: 1m}
  "{pump}/bearingTemp": {type: number, maxAge: 1m}
  wetWell/level: {type: number, maxAge: 1m}

conditions:
  low-flow:
    when: conditionHoldsFor(tagValue("{pump}/running") && tagValue("{pump}/flow") < 10, 15s)
    severity: alarm
    escalate:
      - {when: tagValue("wetWell/level") > 92, to: critical}  # the well is about to spill
    message: "Pump #{device['pump']} is running but moves only #{round(tag('{pump}/flow'), 1)} L/s"

  hot-bearing:
    when: conditionHoldsFor(tagValue("{pump}/bearingTemp") > 80, 45s)
    clearWhen: tagValue("{pump}/bearingTemp") < 75
    message: "The bearing of pump #{device['pump']} is at #{round(tag('{pump}/bearingTemp'))} °C"

  high-level:
    when: tagValue("wetWell/level") > 85
    clearWhen: tagValue("wetWell/level") < 80
    message: "The wet well is #{round(tag('wetWell/level'))}% full"

  silent-pump:
    when: tagIsNAFor("{pump}/flow", 1m)
    severity: info
    message: "Pump #{device['pump']} has stopped reporting"
