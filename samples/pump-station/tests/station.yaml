tests:
  - name: a blocked pump gets a work order at once and an alarm after five minutes
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, P1/pumping: true, P1/flow: 40, P2/flow: 0}
      1m: {P1/flow: 6.25}
      5m: {P1/flow: 6.25}
      8m: {P1/flow: 40}
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 1m, fired: Order a strainer check, for: {pump: P1}}
      - {at: 6m, raised: low-flow, for: {pump: P1}, severity: alarm, message: P1 delivers only 6.3 l/s}
      - {at: 8m, cleared: low-flow, for: {pump: P1}}

  - name: a meter that falls silent is no recovery, so the alarm is escalated
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, P1/pumping: true, P1/flow: 6}
      4m: {P1/flow: 6}
    until: 1h
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 0s, fired: Order a strainer check}
      - {at: 5m, raised: low-flow, for: {pump: P1}}
      - {at: 10m, raised: silent-meter, for: {pump: P2}}
      - {at: 19m, raised: silent-meter, for: {pump: P1}}
      - {at: 30m, raised: weak-pump, for: {pump: P1}}
      - {at: 35m, fired: Escalate an unanswered alarm}

  - name: time at rest does not lower a pump's average
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, P1/pumping: true, P1/flow: 40, P2/pumping: true, P2/flow: 25}
      4m: {P1/pumping: false, P1/flow: 0}
    until: 30m
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 15m, raised: silent-meter, for: {pump: P2}}
      - {at: 19m, raised: silent-meter, for: {pump: P1}}
      - {at: 30m, raised: weak-pump, for: {pump: P2}}

  - name: a bearing that hovers at the limit is reported once
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, P2/bearing: 81}
      1m: {P2/bearing: 79}
      2m: {P2/bearing: 81}
      3m: {P2/bearing: 69}
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 0s, raised: hot-bearing, for: {pump: P2}}
      - {at: 3m, cleared: hot-bearing, for: {pump: P2}}

  - name: a leak during maintenance is told only when the pump is back
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, P1/isolated: true}
      1m: {P1/status: 5}
      4m: {P1/isolated: false}
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 0s, fired: Note maintenance}
      - {at: 1m, fired: Suppress during maintenance}
      - {at: 4m, fired: Release after maintenance}
      - {at: 4m, raised: seal-leak, for: {pump: P1}}

  - name: the main's rating is the pressure limit
    rules: ../rules
    readings:
      0s: {level1: 3, level2: 3, pressure1: 4, pressure2: 6, pressure3: 4}
      1m: {pressure2: 6.1}
      2m: {level2: null}
    events:
      - {at: 0s, fired: Commission the station}
      - {at: 1m, fired: Report over-pressure}
      - {at: 2m, fired: Report a lost level gauge}

  - name: a pause in the bypass restarts its hour
    formula: conditionHoldsFor(tagValue("bypassFlow") > 10, 1h)
    readings: {0s: {bypassFlow: 12}, 50m: {bypassFlow: 0}, 51m: {bypassFlow: 12}}
    changes: {0s: false, 111m: true}
