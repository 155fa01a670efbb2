jurisdiction:
  code: gq
  name: {en: Equatorial Guinea, es: Guinea Ecuatorial, pt: Guiné Equatorial, fr: Guinée équatoriale}
  authority: Ministerio de Hacienda, Economía y Planificación
  country: GQ
  language: es
  time_zone: Africa/Malabo

decree:
  code: gq-2020
  title: Compulsory motor liability insurance | Seguro Obligatorio de Responsabilidad Civil Automóvil | Seguro obrigatório de responsabilidade civil automóvel
  reference: Decreto núm. 97/2020, de 5 de noviembre

valid_from: 2021-01-01
regime: floor
currency: XAF
rounding_unit: 1
rounding_source: Art. 8
several_uses_source: Art. 2, último párrafo

number_formats:
  party: {prefixes: "DIP, NIF"}
