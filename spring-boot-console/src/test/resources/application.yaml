server: {address: 127.0.0.1, port: 0, shutdown: immediate}
spring.main.banner-mode: "off"
formula.pseudo-clock: 2026-01-01T00:00:00Z
