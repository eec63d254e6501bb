tags:
  "{pump}/pumping": {type: boolean}
  "{pump}/isolated": {type: boolean}
  "{pump}/flow": {type: number, maxAge: 5m}        # silence turns into null
  "{pump}/bearing": {type: number}
  "{pump}/status": {type: number}
  "{pump}/delivery":                               # computed; null while idle, which an average skips
    formula: 'tagValue("{pump}/pumping") ? tagValue("{pump}/flow") : null'

facts:                                             # the rulebase's own facts feed tags
  station.RisingMain:
    pressureLimit: ratedKilopascals / 100

conditions:
  low-flow:
    when: conditionHoldsFor(tagValue("{pump}/pumping") && tagValue("{pump}/flow") < 10, 5m)
    severity: alarm
    message: "#{device['pump']} delivers only #{round(tag('{pump}/flow'), 1)} l/s"

  weak-pump:                                       # warns of a slow clog before low-flow does
    when: average(tagValue("{pump}/delivery"), 30m) < 30
    message: "#{device['pump']} has averaged under 30 l/s in the last half hour"

  hot-bearing:                                     # a deadband
    when: tagValue("{pump}/bearing") > 80
    clearWhen: tagValue("{pump}/bearing") < 70
    message: "#{device['pump']}'s bearing is at #{round(tag('{pump}/bearing'))} °C"

  silent-meter:                                    # listed pumps are watched before they ever report
    when: tagIsNAFor("{pump}/flow", 10m)
    each: [{pump: P1}, {pump: P2}]
    message: "#{device['pump']}'s flow meter is silent"

  seal-leak:                                       # bit 2 of the drive's status word
    when: (tagValue("{pump}/status") & 4) != 0
    severity: critical

  stuck-level:
    when: conditionHoldsFor(tagValue("level1") !== null, 2h) && maxChange(tagValue("level1"), 2h) < 0.01
    clearWhen: maxChange(tagValue("level1"), 2h) >= 0.01
    severity: info
