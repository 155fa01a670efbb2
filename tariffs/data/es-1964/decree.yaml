jurisdiction:
  code: es
  name: {en: Spain, es: España, pt: Espanha, fr: Espagne}
  authority: Dirección General de Seguros
  country: ES
  language: es
  time_zone: Europe/Madrid

decree:
  code: es-1964
  title: Compulsory motor insurance | Seguro Obligatorio de Vehículos de Motor | Seguro obrigatório automóvel
  reference: Orden de 24 de diciembre de 1964
  notice: Historical tariff, in pesetas. It is not the law today. | Tarifa histórica, en pesetas. No es la norma vigente hoy. | Tarifa histórica, em pesetas. Não é a norma em vigor hoje.

valid_from: 1965-04-01
regime: band
currency: ESP
rounding_unit: 0.01
rounding_source: Art. 1
loading_minimum: 15
loading_maximum: 33
loading_source: Art. 2

number_formats:
  party: {prefixes: "DNI, NIF"}
