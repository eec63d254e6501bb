conditions:
  hot:
    when: tagValue("{site}/{pump}/t") > 80
    message: "#{device['pump']} is at #{tag('{site}/{pump}/t')}"
    escalate:
      - {when: 'tagValue("{site}/{pump}/t") > 95', to: critical}
  low-flow:
    when: conditionHoldsFor(tagValue("{site}/{pump}/flow") < 10, 15s)
    severity: alarm
  tripped:
    when: tagValue("{site}/{pump}/trip")
    severity: info
    latch: true
