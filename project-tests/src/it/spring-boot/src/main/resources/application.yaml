management:
  endpoints.web.exposure.include: health, metrics, formulas
  endpoint.health.show-details: always
