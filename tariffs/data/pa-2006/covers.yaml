shared:
  - &motor [motor_private, motor_commercial]
  - &own {damages: [property], payee: holder}
  - &own_sum {<<: *own, accident_limit: sum_insured}
  - &to_others
    damages: [bodily, property]
    label: Liability to third parties | Responsabilidad civil | Responsabilidade civil
    text: Injury and damage to property together, within one combined limit. | Lesiones y daños a la propiedad juntos, dentro de un límite único combinado. | Lesões e danos materiais em conjunto, dentro de um limite único combinado.
    accident_limit: limit
  - &benefit {damages: [bodily], payee: insured_person, once_a_person: yes}
  - &child {<<: *benefit, categories: [child_accident], source: "Art. 1, Accidentes personales, a"}
  - &employee {<<: *benefit, categories: [personal_accident], source: "Art. 1, Accidentes personales, b"}
  - &life {<<: *benefit, categories: [group_life], person_limit: sum_insured, term_limit: people * sum_insured, source: "Art. 1, Colectivo de vida"}
  - &death
    label: Accidental death | Muerte accidental | Morte acidental
    text: The death of an insured person in an accident. | La muerte de una persona asegurada en un accidente. | A morte de uma pessoa segura num acidente.
  - &medical
    label: Medical costs | Gastos médicos | Despesas médicas
    text: An insured person's medical costs after each accident. | Los gastos médicos de una persona asegurada tras cada accidente. | As despesas médicas de uma pessoa segura após cada acidente.
    once_a_person: no
  - &vehicle
    <<: *own
    accident_limit: vehicle_value
    limit_group: own_damage
    insured_value: vehicle_value
    total_loss: total_loss_percent
    depreciation: depreciation_cap_percent

covers:
  # Property
  building:
    <<: *own
    label: Building | Edificio | Edifício
    text: Damage to the building by the perils that the policy lists. | Daños al edificio por los riesgos que enumera la póliza. | Danos no edifício pelos riscos que a apólice enumera.
    categories: [fire]
    when: building_sum > 0
    each: perils
    accident_limit: building_sum
    source: Art. 1, Incendio
  contents:
    <<: *own
    label: Contents | Contenido | Recheio
    text: Damage to the contents by the perils that the policy lists. | Daños al contenido por los riesgos que enumera la póliza. | Danos no recheio pelos riscos que a apólice enumera.
    categories: [fire]
    when: contents_sum > 0
    each: perils
    accident_limit: contents_sum
    source: Art. 1, Incendio
  insured_property:
    <<: *own_sum
    label: Insured property | Bienes asegurados | Bens seguros
    text: Loss of the insured property or damage to it, up to the sum insured. | Pérdida o daño de los bienes asegurados, hasta la suma asegurada. | Perda ou dano dos bens seguros, até ao capital seguro.
    categories: [burglary, glass]
    source: Art. 1, Robo y Vidrio
  equipment:
    <<: *own_sum
    label: Insured property | Bienes asegurados | Bens seguros
    text: Loss of the insured property or damage to it, less the deductible and up to the sum insured. | Pérdida o daño de los bienes asegurados, menos el deducible y hasta la suma asegurada. | Perda ou dano dos bens seguros, menos a franquia e até ao capital seguro.
    categories: [electronic, art, machinery, boiler, heavy_equipment]
    deductible: deductible
    source: Art. 1, Equipos, Obras de arte, Maquinaria y Caldera
  fidelity:
    <<: *own_sum
    label: Fidelity bond | Fianza de fidelidad | Caução de fidelidade
    text: Losses that the bonded employees cause, less the deductible and up to the total sum. | Pérdidas que causen los empleados afianzados, menos el deducible y hasta la suma total. | Perdas que os empregados abrangidos causem, menos a franquia e até ao capital total.
    categories: [fidelity]
    deductible: deductible_percent
    deductible_basis: Sum insured of that employee | Suma asegurada de ese empleado | Capital seguro desse empregado
    source: Art. 1, Fianzas de fidelidad
  shipment:
    <<: *own
    label: The shipment | El embarque | O embarque
    text: Loss of one shipment or damage to it. The sum insured is the most for all its claims together. | Pérdida o daño de un embarque. La suma asegurada es el máximo para todos sus siniestros juntos. | Perda ou dano de um embarque. O capital seguro é o máximo para todos os seus sinistros.
    categories: [land_cargo, air_cargo]
    damages: [property, cargo]
    term_limit: sum_insured
    deductible: deductible
    source: Art. 1, Carga terrestre y aérea
  hull:
    <<: *own_sum
    label: Hull and machinery | Casco y maquinaria | Casco e máquinas
    text: Damage to the vessel, less the deductible and the coinsurance. | Daños a la embarcación, menos el deducible y el coaseguro. | Danos na embarcação, menos a franquia e o cosseguro.
    categories: [hull]
    deductible: deductible
    coinsurance: coinsurance_percent
    source: Art. 1, Casco marítimo

  # Liability
  hull_liability:
    <<: *to_others
    text: Injury and damage to third parties, on top of the hull's own sum and up to the same amount. | Lesiones y daños a terceros, además de la suma del casco y hasta el mismo importe. | Lesões e danos a terceiros, além do capital do casco e até ao mesmo montante.
    categories: [hull]
    source: Art. 1, Casco marítimo
  liability: {<<: *to_others, categories: [liability, owner_liability], source: "Art. 1, Responsabilidad civil"}
  fire_liability:
    <<: *to_others
    text: What the State owes third parties for a fire, up to the sum insured. | Lo que el Estado deba a terceros por un incendio, hasta la suma asegurada. | O que o Estado deva a terceiros por um incêndio, até ao capital seguro.
    categories: [fire_legal_liability]
    source: Art. 1, Responsabilidad legal por incendio
  guards:
    <<: *to_others
    text: Only bodily injury that the security staff cause. | Solo las lesiones corporales que cause el personal de seguridad. | Só as lesões corporais que o pessoal de segurança cause.
    categories: [guards_liability]
    damages: [bodily]
    source: Art. 1, Responsabilidad civil profesional

  # People
  child_death: {<<: [*death, *child], person_limit: death_limit, term_limit: people * death_limit}
  child_limbs:
    <<: *child
    label: Loss of limbs | Pérdida de miembros | Perda de membros
    text: A child's loss of limbs in an accident. | La pérdida de miembros de un niño en un accidente. | A perda de membros de uma criança num acidente.
    person_limit: dismemberment_limit
    term_limit: people * dismemberment_limit
  fixed_medical:
    <<: [*medical, *child]
    categories: [child_accident, accident_medical]
    person_limit: medical_limit
    accident_limit: people * medical_limit
    source: Art. 1, Accidentes personales, a, y Gastos médicos
  death: {<<: [*death, *employee], when: death_sum > 0, person_limit: death_sum, term_limit: people * death_sum}
  disability:
    <<: *employee
    label: Permanent disability | Indemnización permanente | Invalidez permanente
    text: An insured person's permanent disability after an accident. | La incapacidad permanente de una persona asegurada tras un accidente. | A invalidez permanente de uma pessoa segura após um acidente.
    when: disability_sum > 0
    person_limit: disability_sum
    term_limit: people * disability_sum
  medical: {<<: [*medical, *employee], when: medical_sum > 0, person_limit: medical_sum, accident_limit: people * medical_sum}
  life:
    <<: *life
    label: Life | Vida | Vida
    text: The death of an insured person. | La muerte de una persona asegurada. | A morte de uma pessoa segura.
    when: '"life" in covers'
  life_accident: {<<: [*death, *life], when: '"accidental_death" in covers'}
  life_disability:
    <<: *life
    label: Total and permanent disability | Incapacidad total y permanente | Invalidez total e permanente
    text: An insured person's total and permanent disability. | La incapacidad total y permanente de una persona asegurada. | A invalidez total e permanente de uma pessoa segura.
    when: '"disability" in covers'
  cancer:
    <<: *life
    label: Cancer benefit | Beneficio de cáncer | Benefício por cancro
    text: An insured person's cancer, up to the basic sum and the benefit's own maximum. | El cáncer de una persona asegurada, hasta la suma básica y el máximo del beneficio. | O cancro de uma pessoa segura, até ao capital base e ao máximo do benefício.
    when: cancer
    person_limit: cancer_limit
    term_limit: people * cancer_limit
    source: Art. 1, Beneficio adicional de cáncer

  # Vehicles
  motor_injury:
    label: Bodily injury | Lesiones corporales | Lesões corporais
    text: Injury that the vehicle causes to third parties. | Lesiones que el vehículo cause a terceros. | Lesões que o veículo cause a terceiros.
    categories: *motor
    damages: [bodily]
    person_limit: injury_limit_person
    accident_limit: injury_limit_accident
    source: Art. 1, Automóvil, A
  motor_property:
    label: Damage to others' property | Daños a la propiedad ajena | Danos a bens alheios
    text: Damage that the vehicle causes to third parties' property. | Daños que el vehículo cause a los bienes de terceros. | Danos que o veículo cause aos bens de terceiros.
    categories: *motor
    damages: [property]
    accident_limit: property_limit
    source: Art. 1, Automóvil, B
  occupant_death:
    label: Death of an official on board | Muerte de funcionarios ocupantes | Morte de funcionários ocupantes
    text: The accidental death of occupants who are officials of the insured entity. | La muerte accidental de los ocupantes que sean funcionarios de la entidad asegurada. | A morte acidental dos ocupantes que sejam funcionários da entidade segurada.
    categories: *motor
    damages: [bodily]
    payee: occupant
    person_limit: occupant_death_person
    once_a_person: yes
    accident_limit: occupant_death_accident
    source: Art. 1, Automóvil, cobertura adicional
  collision:
    <<: *vehicle
    label: Collision | Colisión | Colisão
    text: Damage to the vehicle itself in a collision, less the deductible. | Daños al propio vehículo por colisión, menos el deducible. | Danos no próprio veículo por colisão, menos a franquia.
    categories: [motor_private]
    when: own_damage = "full"
    deductible: collision_deductible
    source: Art. 1, Automóvil, II
  comprehensive:
    <<: *vehicle
    label: Other damage to the vehicle | Comprensivo | Outros danos no veículo
    text: Any other damage to the vehicle itself, less the deductible. | Los demás daños al propio vehículo, menos el deducible. | Os demais danos no próprio veículo, menos a franquia.
    categories: [motor_private]
    when: own_damage = "full"
    deductible: comprehensive_deductible
    source: Art. 1, Automóvil, II
  physical_damage:
    <<: *vehicle
    label: Damage to the vehicle itself | Daños físicos | Danos próprios
    text: Collision, fire and theft of the vehicle itself, less the deductible. | Colisión, incendio y robo del propio vehículo, menos el deducible. | Colisão, incêndio e roubo do próprio veículo, menos a franquia.
    categories: [motor_commercial]
    when: own_damage = "full"
    deductible: deductible
    source: Art. 1, Automóvil, daños físicos
  total_loss:
    <<: *vehicle
    label: Total loss only | Pérdida total solamente | Só perda total
    text: The vehicle's agreed value, less depreciation, if it is a total loss. | El valor acordado del vehículo, menos la depreciación, si es pérdida total. | O valor acordado do veículo, menos a depreciação, se for perda total.
    categories: *motor
    when: own_damage = "total_loss"
    deductible: deductible
    total_loss_only: yes
    source: Art. 1, Automóvil, III y pérdida total

  # A special risk's limits are those of the offer that was chosen.
  special_own:
    <<: *own
    label: The State's own loss | Pérdida propia del Estado | Perda do próprio Estado
    text: As the chosen offer describes it. | Según la describe la oferta escogida. | Conforme a descreve a proposta escolhida.
    categories: [special_risk]
    source: Art. 1, Riesgos especiales
  special_liability:
    label: Liability to third parties | Responsabilidad civil | Responsabilidade civil
    text: If the chosen offer includes it. | Si la oferta escogida la incluye. | Se a proposta escolhida a incluir.
    categories: [special_risk]
    damages: [bodily, property]
    source: Art. 1, Riesgos especiales
