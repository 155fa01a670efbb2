jurisdiction:
  code: cv
  name: Cabo Verde
  authority: Banco de Cabo Verde
  country: CV
  language: pt
  time_zone: Atlantic/Cape_Verde

decree:
  code: cv-maritime
  title: Compulsory maritime liability insurance | Seguro obligatorio de responsabilidad civil marítima | Seguro Obrigatório de Responsabilidade Civil Marítima
  reference: Projeto de Decreto-Lei, Regulamento da Tarifa (na sequência do Decreto-Lei n.º 70/2015)
  notice: Draft text, unsigned and undated. Its starting date is a placeholder. | Texto en proyecto, sin firma ni fecha. Su fecha de inicio es provisional. | Texto em projeto, sem assinatura nem data. A data de início é provisória.

valid_from: 2016-01-01
regime: fixed
currency: CVE
rounding_unit: 1
rounding_mode: up
round_each_step: yes
rounding_source: Art. 11.º, n.º 2
fixed_loadings_source: Art. 1.º, n.º 2

number_formats:
  party: {prefixes: NIF}
  ship_number: {scheme: imo}
