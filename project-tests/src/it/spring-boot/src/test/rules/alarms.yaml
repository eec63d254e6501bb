tests:
  - name: high flow is raised after an hour
    rules: ../../main/resources/rules
    readings: {0s: {flow: 12}, 2h: {flow: 8}}
    events: [{at: 1h, raised: high-flow}, {at: 2h, cleared: high-flow}]
