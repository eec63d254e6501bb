server:
  address: 127.0.0.1
  # A client that is still sending a huge body would see a broken connection in place of the 413.
  tomcat.max-swallow-size: 256MB
spring:
  application.name: spring-alarms
  main.banner-mode: "off"
  mvc.problemdetails.enabled: true
  servlet.multipart.enabled: false
  web.resources.cache.cachecontrol.no-cache: true
# An alarm that may be repeated after a crash is better than none while the disk is full.
formula.state.tell-unsaved-after: 10s
management:
  endpoints.web.exposure.include: health, formulas, metrics
  endpoint.health.show-details: always
logging.level:
  org.drools: warn
  org.kie: warn
