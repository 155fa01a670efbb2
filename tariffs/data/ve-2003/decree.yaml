jurisdiction:
  code: ve
  name: Venezuela
  authority: Superintendencia de Seguros
  country: VE
  language: es
  time_zone: America/Caracas

decree:
  code: ve-2003
  title: Vehicle liability insurance | Seguro de Responsabilidad Civil de Vehículos | Seguro de responsabilidade civil de veículos
  reference: Providencia N.º 866, de 20 de octubre de 2003

valid_from: 2004-01-01
regime: fixed
currency: UT
indexed: yes

shared:
  - &secondary {unit: UT, currency: VEB, source: "Fuente secundaria única, sin cotejar con la Gaceta Oficial"}

# The bolívar was redenominated on 1 January 2008, so the last value ends the day before.
index_values:
  - {<<: *secondary, value: 19400, valid_from: 2003-02-05, valid_until: 2004-02-09}
  - {<<: *secondary, value: 24700, valid_from: 2004-02-10, valid_until: 2005-01-26}
  - {<<: *secondary, value: 29400, valid_from: 2005-01-27, valid_until: 2006-01-03}
  - {<<: *secondary, value: 33600, valid_from: 2006-01-04, valid_until: 2007-01-11}
  - {<<: *secondary, value: 37632, valid_from: 2007-01-12, valid_until: 2007-12-31}

# An invented value, which only the demo adds.
example_index_value: {unit: UT, currency: VES, value: 40}

# E and J are not listed: they tell a foreigner or a company from the citizen with the same digits.
number_formats:
  party: {prefixes: "V, CI, RIF", scheme: ve.rif}
