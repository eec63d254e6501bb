server:
  address: 127.0.0.1
  # On a cloud platform Boot would trust proxies' headers, and the console would then need a password.
  forward-headers-strategy: none
  # A client that is still sending a huge body would see a broken connection in place of the 413.
  tomcat.max-swallow-size: 256MB
spring:
  application.name: spring-alarms
  main.banner-mode: "off"
  mvc.problemdetails.enabled: true
  servlet.multipart.enabled: false
formula.console.path: /
# An alarm that may be repeated after a crash is better than none while the disk is full.
formula.state.tell-unsaved-after: 10s
management:
  endpoints.web.exposure.include: health, formulas, metrics
  endpoint.health.show-details: always
logging.level:
  org.drools: warn
  org.kie: warn
