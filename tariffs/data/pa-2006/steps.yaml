shared:
  - &motor [motor_private, motor_commercial]
  - &with_bonus [motor_private, motor_commercial, group_life, land_cargo, air_cargo]
  - &on_the_sum {applies_to: sum_insured, label: Rate on the sum insured | Tasa sobre la suma asegurada | Taxa sobre o capital seguro}
  - &deductible {sets: deductible, label: Deductible | Deducible | Franquia}
  - &limit {sets: limit, label: Limit of liability | Límite de responsabilidad | Limite de responsabilidade}
  - &injury Bodily injury | Lesiones corporales | Lesões corporais
  - &property Damage to others' property | Daños a la propiedad ajena | Danos a bens alheios
  - &death Accidental death | Muerte accidental | Morte acidental
  - &medical Medical costs | Gastos médicos | Despesas médicas

schemes:
  loss_ratio:
    kind: loss_ratio
    categories: *with_bonus
    carry_above: 75
    periods: 3
    rounding_unit: 0.01
    label: Loss ratio with losses carried, % | Siniestralidad con arrastre, % | Sinistralidade com reporte, %
    source: Art. 1, Tabla de bonificación y arrastre de pérdidas

steps:
  # Refusals
  nothing_insured:
    refusal: invalid
    when: building_sum + contents_sum = 0
    categories: [fire]
    field: building_sum
    label: Give a sum for the building, the contents or both. | Indique una suma para el edificio, el contenido o ambos. | Indique um capital para o edifício, o recheio ou ambos.
    source: Art. 1, Incendio
  minor_art:
    refusal: invalid
    when: sum_insured <= 5000
    categories: [art]
    field: sum_insured
    label: Works of up to 5,000 balboas go under the fire and burglary policies. | Las obras de hasta 5.000 balboas van en las pólizas de incendio y robo. | As obras até 5000 balboas entram nas apólices de incêndio e roubo.
    source: Art. 1, Obras de arte
  no_benefit:
    refusal: invalid
    when: death_sum + disability_sum + medical_sum = 0
    categories: [personal_accident]
    field: death_sum
    label: Give a sum for at least one of the three benefits. | Indique una suma para al menos una de las tres coberturas. | Indique um capital para pelo menos uma das três coberturas.
    source: Art. 1, Accidentes personales, b
  too_old_for_full_cover:
    refusal: invalid
    when: own_damage = "full" and age_years > 5
    categories: *motor
    field: age_years
    label: Full cover is for vehicles of up to five years. Choose total loss only. | La cobertura completa es para vehículos de hasta cinco años. Elija solo pérdida total. | A cobertura completa é para veículos até cinco anos. Escolha só perda total.
    source: Art. 1, Automóvil, II y daños físicos
  old_hull:
    refusal: referral
    when: age_years > 20
    categories: [hull]
    field: age_years
    label: The tariff covers vessels of up to 20 years. | La tarifa cubre embarcaciones de hasta 20 años. | A tarifa cobre embarcações até 20 anos.
    source: Art. 1, Casco marítimo
  costly_hull:
    refusal: referral
    when: sum_insured > 200000
    categories: [hull]
    field: sum_insured
    label: The tariff covers vessels of up to 200,000 balboas. | La tarifa cubre embarcaciones de hasta 200.000 balboas. | A tarifa cobre embarcações até 200 000 balboas.
    source: Art. 1, Casco marítimo
  other_hull:
    refusal: referral
    when: material = "other"
    categories: [hull]
    field: material
    label: The tariff covers steel and fibreglass vessels. | La tarifa cubre embarcaciones de acero o fibra de vidrio. | A tarifa cobre embarcações de aço ou fibra de vidro.
    source: Art. 1, Casco marítimo
  special:
    refusal: referral
    categories: [special_risk]
    label: Insurers make offers for a special risk, and the best for the State is chosen. | Las aseguradoras cotizan el riesgo especial, y se escoge la oferta más conveniente para el Estado. | As seguradoras apresentam propostas para o risco especial, e escolhe-se a melhor para o Estado.
    source: Art. 1, Riesgos especiales
    reading: special_risks

  # Property
  building:
    rate: table("fire", part = "building")
    applies_to: building_sum
    each: perils
    when: building_sum > 0
    categories: [fire]
    label: Building | Edificio | Edifício
    source: Art. 1, Incendio
  contents:
    rate: table("fire", part = "contents")
    applies_to: contents_sum
    each: perils
    when: contents_sum > 0
    categories: [fire]
    label: Contents | Contenido | Recheio
    source: Art. 1, Incendio
  burglary:
    base: sum_insured * table("burglary") / 1000
    categories: [burglary]
    label: Rate for each thousand insured | Tasa por millar asegurado | Taxa por milhar seguro
    source: Art. 1, Robo
  glass: {<<: *on_the_sum, rate: table("glass"), categories: [glass], source: "Art. 1, Vidrio", reading: missing_rates}
  electronic: {<<: *on_the_sum, rate: table("electronic"), categories: [electronic], source: "Art. 1, Equipo electrónico", reading: electronic}
  art: {<<: *on_the_sum, rate: table("art"), categories: [art], source: "Art. 1, Obras de arte", reading: missing_rates}
  machinery: {<<: *on_the_sum, rate: table("machinery"), categories: [machinery], source: "Art. 1, Rotura de maquinaria", reading: missing_rates}
  boiler: {<<: *on_the_sum, rate: table("boiler"), categories: [boiler], source: "Art. 1, Caldera", reading: missing_rates}
  heavy_equipment: {<<: *on_the_sum, rate: table("heavy_equipment"), categories: [heavy_equipment], source: "Art. 1, Equipo pesado"}
  minimum_premium:
    minimum: 50
    categories: [heavy_equipment]
    label: Minimum premium | Prima mínima | Prémio mínimo
    source: Art. 1, Equipo pesado
  fidelity: {<<: *on_the_sum, rate: table("fidelity"), categories: [fidelity], source: "Art. 1, Fianzas de fidelidad"}

  # Liability
  liability: {<<: *on_the_sum, rate: table("liability"), categories: [liability], source: "Art. 1, Responsabilidad civil"}
  guards:
    base: people * table("per_person")
    categories: [guards_liability]
    label: Premium for each guard | Prima por agente | Prémio por agente
    source: Art. 1, Responsabilidad civil profesional
  owned_area:
    base: area_m2 / 100 * table("owner_liability")
    categories: [owner_liability]
    label: Premium for each 100 m² | Prima por cada 100 m² | Prémio por cada 100 m²
    source: Art. 1, Responsabilidad civil del Estado como propietario
    reading: liability
  fire_rate:
    rate: table("fire", perils = "fire", part = "building")
    applies_to: sum_insured
    categories: [fire_legal_liability]
    label: The State's fire rate | Tasa de incendio del Estado | Taxa de incêndio do Estado
    source: Art. 1, Incendio
    reading: liability
  share_of_fire_rate:
    scale: 14
    categories: [fire_legal_liability]
    label: Share charged for legal liability | Parte que se cobra por responsabilidad legal | Parte cobrada pela responsabilidade legal
    source: Art. 1, Responsabilidad legal por incendio

  # People
  children:
    base: people * table("per_person")
    categories: [child_accident]
    label: Premium for each child | Prima por niño | Prémio por criança
    source: Art. 1, Accidentes personales, a
  employees:
    base: people * table("per_person")
    categories: [accident_medical]
    label: Premium for each employee | Prima por empleado | Prémio por empregado
    source: Art. 1, Gastos médicos por accidentes
  death:
    base: people * death_sum * table("personal_accident", benefit = "death") / 1000
    when: death_sum > 0
    categories: [personal_accident]
    label: *death
    source: Art. 1, Accidentes personales, b
  disability:
    base: people * disability_sum * table("personal_accident", benefit = "disability") / 1000
    when: disability_sum > 0
    categories: [personal_accident]
    label: Permanent disability | Indemnización permanente | Invalidez permanente
    source: Art. 1, Accidentes personales, b
  medical:
    base: people * medical_sum * table("personal_accident", benefit = "medical") / 1000
    when: medical_sum > 0
    categories: [personal_accident]
    label: *medical
    source: Art. 1, Accidentes personales, b
  part_of_the_day:
    scale: 60
    when: part_day
    categories: [personal_accident]
    label: Cover for part of the day | Cobertura temporal | Cobertura por parte do dia
    source: Art. 1, Accidentes personales, c
  life_covers:
    base: people * sum_insured * table("group_life") / 1000
    each: covers
    categories: [group_life]
    label: Monthly premium | Prima mensual | Prémio mensal
    source: Art. 1, Colectivo de vida
    reading: periods
  cancer_limit:
    term: min(sum_insured, 20000)
    when: cancer
    categories: [group_life]
    label: Cancer benefit, for each person | Beneficio de cáncer, por persona | Benefício por cancro, por pessoa
    source: Art. 1, Beneficio adicional de cáncer, 1
  cancer_benefit:
    base: people * min(sum_insured, 20000) * table("cancer") / 1000
    when: cancer
    categories: [group_life]
    label: Cancer benefit | Beneficio de cáncer | Benefício por cancro
    source: Art. 1, Beneficio adicional de cáncer, 2

  # Cargo, hulls and vehicles
  land_cargo: {<<: *on_the_sum, rate: table("land_cargo"), categories: [land_cargo], source: "Art. 1, Carga terrestre"}
  air_cargo: {<<: *on_the_sum, rate: table("air_cargo"), categories: [air_cargo], source: "Art. 1, Carga aérea"}
  hull: {<<: *on_the_sum, rate: table("hull"), categories: [hull], source: "Art. 1, Casco marítimo"}
  hull_in_two_bands: {warning: hull_overlap, when: "age_years in (14, 15)", categories: [hull], source: "Art. 1, Casco marítimo"}
  private_injury:
    base: table("motor_private", liability = "injury")
    categories: [motor_private]
    label: *injury
    source: Art. 1, Automóvil, tipo particular, A
  private_property:
    base: table("motor_private", liability = "property")
    categories: [motor_private]
    label: *property
    source: Art. 1, Automóvil, tipo particular, B
  commercial_injury:
    base: table("commercial_injury")
    categories: [motor_commercial]
    label: *injury
    source: Art. 1, Automóvil, tipo comercial, A
    reading: motor
  commercial_property:
    base: table("commercial_property")
    categories: [motor_commercial]
    label: *property
    source: Art. 1, Automóvil, tipo comercial, B
  own_damage_premium:
    rate: table("own_damage")
    applies_to: vehicle_value
    when: own_damage <> "none"
    categories: *motor
    label: Damage to the vehicle itself | Daños al propio vehículo | Danos próprios
    source: Art. 1, Automóvil, II y III, y daños físicos

  experience_bonus:
    discount: table("experience_bonus")
    when: periods > 0 and loss_ratio <= 50
    categories: *with_bonus
    label: Bonus for good experience | Bonificación por buena experiencia | Bónus por boa experiência
    source: Art. 1, Tabla de bonificación
    reading: bonus
  ratio_in_a_gap:
    warning: bonus_gaps
    when: (loss_ratio > 27.5 and loss_ratio <= 35) or (loss_ratio > 41.5 and loss_ratio <= 42.5)
    categories: *with_bonus
    source: Art. 1, Tabla de bonificación

  # Terms of cover
  electronic_deductible:
    <<: *deductible
    term: min(max(sum_insured / 100, 250), 1500)
    categories: [electronic]
    source: Art. 1, Equipo electrónico
  art_deductible: {<<: *deductible, term: 0, categories: [art], source: "Art. 1, Obras de arte"}
  plant_deductible: {<<: *deductible, term: 250, categories: [machinery, boiler], source: "Art. 1, Rotura de maquinaria y Caldera"}
  heavy_equipment_deductible:
    <<: *deductible
    term: if(fire_engine, 2500, 750)
    categories: [heavy_equipment]
    source: Art. 1, Equipo pesado
  deductible_percent:
    term: 5
    unit: percent
    categories: [fidelity]
    label: Deductible, on each person's sum insured | Deducible, sobre la suma asegurada individual | Franquia, sobre o capital seguro individual
    source: Art. 1, Fianzas de fidelidad
  cargo_deductible: {<<: *deductible, term: 250, categories: [land_cargo, air_cargo], source: "Art. 1, Carga terrestre y aérea"}
  hull_deductible:
    <<: *deductible
    term: max(sum_insured * 3 / 100, 500)
    categories: [hull]
    source: Art. 1, Casco marítimo
  coinsurance_percent: {term: 80, unit: percent, categories: [hull], label: Coinsurance | Coaseguro | Cosseguro, source: "Art. 1, Casco marítimo"}
  hull_liability_limit: {<<: *limit, term: sum_insured, categories: [hull], source: "Art. 1, Casco marítimo"}
  liability_limit: {<<: *limit, term: sum_insured, categories: [liability, fire_legal_liability], source: "Art. 1, Responsabilidad civil"}
  guards_limit:
    term: 100000
    sets: limit
    categories: [guards_liability]
    label: Limit, for bodily injury only | Límite, solo por lesiones corporales | Limite, só por lesões corporais
    source: Art. 1, Responsabilidad civil profesional
  owner_limit: {<<: *limit, term: 250000, categories: [owner_liability], source: "Art. 1, Responsabilidad civil del Estado como propietario"}
  death_limit: {term: 5000, categories: [child_accident], label: *death, source: "Art. 1, Accidentes personales, a"}
  dismemberment_limit: {term: 5000, categories: [child_accident], label: Loss of limbs | Pérdida de miembros | Perda de membros, source: "Art. 1, Accidentes personales, a"}
  medical_limit:
    term: if(category = "child_accident", 500, 1000)
    categories: [child_accident, accident_medical]
    label: *medical
    source: Art. 1, Accidentes personales, a, y Gastos médicos
  injury_limit_person:
    term: if(category = "motor_commercial" and injury_limit = "5000_25000", 5000, 10000)
    categories: *motor
    label: Bodily injury, for each person | Lesiones corporales, por persona | Lesões corporais, por pessoa
    source: Art. 1, Automóvil, A
  injury_limit_accident:
    term: if(category = "motor_commercial" and injury_limit = "5000_25000", 25000, 30000)
    categories: *motor
    label: Bodily injury, for each accident | Lesiones corporales, por accidente | Lesões corporais, por acidente
    source: Art. 1, Automóvil, A
  property_limit: {term: 10000, categories: *motor, label: *property, source: "Art. 1, Automóvil, B"}
  occupant_death_person:
    term: 1000
    categories: *motor
    label: Death of an official on board, for each person | Muerte de funcionarios ocupantes, por persona | Morte de funcionários ocupantes, por pessoa
    source: Art. 1, Automóvil, cobertura adicional
    reading: motor
  occupant_death_accident:
    term: 5000
    categories: *motor
    label: Death of an official on board, for each accident | Muerte de funcionarios ocupantes, por accidente | Morte de funcionários ocupantes, por acidente
    source: Art. 1, Automóvil, cobertura adicional
  collision_deductible:
    term: vehicle_value * 2 / 100
    when: own_damage = "full"
    categories: [motor_private]
    label: Deductible for collision | Deducible por colisión | Franquia por colisão
    source: Art. 1, Automóvil, II
  comprehensive_deductible:
    term: vehicle_value / 100
    when: own_damage = "full"
    categories: [motor_private]
    label: Deductible for other damage | Deducible por comprensivo | Franquia por outros danos
    source: Art. 1, Automóvil, II
  commercial_deductible:
    <<: *deductible
    term: vehicle_value * 3 / 100
    when: own_damage = "full"
    categories: [motor_commercial]
    source: Art. 1, Automóvil, daños físicos
  total_loss_deductible: {<<: *deductible, term: 0, when: own_damage = "total_loss", categories: *motor, source: "Art. 1, Automóvil, pérdida total"}
  depreciation_cap_percent:
    term: if(category = "motor_private", 15, 20)
    unit: percent
    when: own_damage <> "none"
    categories: *motor
    label: Highest yearly depreciation on a total loss | Depreciación anual máxima en pérdida total | Depreciação anual máxima em perda total
    source: Art. 1, Automóvil, II y pérdida total
  total_loss_percent:
    term: 60
    unit: percent
    when: own_damage <> "none"
    categories: *motor
    label: Damage that counts as a total loss | Daño que se considera pérdida total | Dano considerado perda total
    source: Art. 1, Automóvil, III
  broker_fee_percent:
    term: table("broker_fees")
    unit: percent
    label: Broker's fee, included in the premium | Honorarios del corredor, incluidos en la prima | Honorários do corretor, incluídos no prémio
    source: Art. 1, Tabla de honorarios
    reading: brokers
