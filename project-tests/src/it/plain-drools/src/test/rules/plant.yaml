tests:
  - name: over pressure pages the operator, and low flow is raised and cleared
    rules: [../../main/resources/com/example, on-duty.drl]
    readings: {0s: {pressure: 9, P1/flow: 4}, 20m: {P1/flow: 40}}
    events:
      - {at: 0s, fired: Start the shift}
      - {at: 1m, fired: Page the operator}
      - {at: 5m, raised: low-flow, for: {pump: P1}, message: Low flow on P1}
      - {at: 20m, cleared: low-flow, for: {pump: P1}}
