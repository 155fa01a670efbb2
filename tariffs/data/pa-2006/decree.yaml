jurisdiction:
  code: pa
  name: {en: Panama, es: Panamá, pt: Panamá, fr: Panama}
  authority: Superintendencia de Seguros y Reaseguros
  country: PA
  language: es
  time_zone: America/Panama

decree:
  code: pa-2006
  title: Special tariffs for the State's insurance | Tarifas Especiales para los Seguros del Estado | Tarifas especiais para os seguros do Estado
  reference: Resolución N.º CTS-03, de 21 de julio de 2006

valid_from: 2006-07-21
regime: fixed
currency: PAB
rounding_unit: 0.01
rounding_source: Art. 1

number_formats:
  party: {prefixes: RUC}
