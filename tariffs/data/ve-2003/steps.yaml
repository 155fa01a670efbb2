shared:
  - &group {sets: group, label: Group | Grupo | Grupo}
  - &tonnes {sets: tonnes, hidden: yes, label: Capacity in tonnes | Capacidad en toneladas | Capacidade em toneladas}

schemes:
  paid_claims:
    kind: claim_count
    paid_only: yes
    period_of: notice
    label: Claims paid in the last period | Siniestros indemnizados en el último periodo | Sinistros indemnizados no último período
    source: Cláusula octava

steps:
  annual_only:
    refusal: invalid
    when: not annual
    field: until
    label: This policy lasts one year. Leave the last day empty. | Esta póliza dura un año. Deje vacío el último día. | Esta apólice dura um ano. Deixe o último dia em branco.
    source: Cláusula quinta
  high_claims:
    refusal: referral
    when: paid_claims > 5
    field: history
    label: With more than five paid claims this is a high-claims vehicle, whose tariff the text does not give. | Con más de cinco siniestros indemnizados es un vehículo de alta siniestralidad, cuya tarifa no figura en el texto. | Com mais de cinco sinistros indemnizados é um veículo de alta sinistralidade, cuja tarifa não consta do texto.
    source: Cláusula octava

  cargo_tonnes:
    <<: *tonnes
    value: capacity_t
    when: body <> "tractor_unit"
    categories: [cargo]
    source: Tarifa B, nota A
  tricycle_tonnes:
    <<: *tonnes
    value: capacity_kg / 1000
    categories: [motor_tricycle]
    source: Tarifa B, nota C
  private_group:
    <<: *group
    value: if(use = "own", table("weight_groups"), table("use_groups"))
    categories: [private]
    source: Tarifa B, grupos 1 a 6
  tractor_unit_group:
    <<: *group
    value: 7
    when: body = "tractor_unit"
    categories: [cargo]
    source: Tarifa B, chutos
  cargo_group:
    <<: *group
    value: table("cargo_groups")
    when: category = "cargo" or capacity_kg > 750
    categories: [cargo, motor_tricycle]
    source: Tarifa B, grupos 7 a 11 y nota C
    reading: groups
  route_group:
    <<: *group
    value: table("route_groups")
    categories: [bus, minibus]
    source: Tarifa B, grupos 12 a 17
  off_road_group:
    <<: *group
    value: table("off_road_groups")
    categories: [off_road]
    source: Tarifa B, grupo 19
  other_group:
    <<: *group
    value: table("other_groups")
    categories: [long_distance, motorcycle, motor_tricycle, animal_drawn, machine]
    source: Tarifa B, grupos 18 a 23

  group_premium:
    base: table("groups", column = "premium")
    label: Premium of the group | Prima del grupo | Prémio do grupo
    source: Tarifa B
  extra_tonnes:
    base: ceil(tonnes - 12) * table("extra_tonne")
    when: group = 11
    categories: [cargo, motor_tricycle]
    label: Tonnes, or parts of one, over 12 | Toneladas o fracción por encima de 12 | Toneladas ou fração acima de 12
    source: Tarifa B, grupo 11
  restricted_service_rebate:
    discount: 40
    when: restricted_service
    categories: [bus, minibus]
    label: Rebate for school, tourist, staff or private service | Rebaja por servicio escolar, turístico, de personal o particular | Desconto por serviço escolar, turístico, de pessoal ou particular
    source: Tarifa B, nota B
  hazardous_goods:
    surcharge: 100
    when: hazardous
    stack: aggravations
    label: Surcharge for dangerous goods | Recargo por materias peligrosas | Agravamento por matérias perigosas
    source: Tarifa B, recargo 1
    reading: order
  emergency_service:
    surcharge: 60
    when: emergency_or_security
    stack: aggravations
    label: Surcharge for emergency or security service | Recargo por servicio de emergencia o seguridad | Agravamento por serviço de emergência ou segurança
    source: Tarifa B, recargo 2
    reading: order
  towing:
    surcharge: 20
    when: tows
    stack: aggravations
    label: Surcharge for towing | Recargo por remolcar | Agravamento por reboque
    source: Tarifa B, recargo 3
    reading: order
  claims_surcharge:
    surcharge: table("claims_scale")
    when: paid_claims > 0
    label: Surcharge for paid claims | Recargo por siniestros indemnizados | Agravamento por sinistros indemnizados
    source: Cláusula octava
    reading: claims

  property_limit:
    term: table("groups", column = "property")
    label: Limit for damage to property | Garantía por daños a cosas | Garantia por danos a coisas
    source: Tarifa B
  persons_limit:
    term: table("groups", column = "persons")
    label: Limit for injury to persons | Garantía por daños a personas | Garantia por danos a pessoas
    source: Tarifa B
