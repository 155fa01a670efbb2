shared:
  - &yearly {object_kind: other, period: year}
  - &shipment {object_kind: other, period: shipment}
  - &a_sum {kind: number, unit: PAB, minimum: 0, default: 0}
  - &motor [motor_private, motor_commercial]

categories:
  fire: {<<: *yearly, label: Fire | Incendio | Incêndio, source: "Art. 1, Incendio"}
  burglary: {<<: *yearly, label: Burglary and hold-up | Robo | Roubo, source: "Art. 1, Robo"}
  glass: {<<: *yearly, label: Glass | Vidrio | Vidros, source: "Art. 1, Vidrio"}
  electronic: {<<: *yearly, label: Electronic equipment | Equipo electrónico | Equipamento eletrónico, source: "Art. 1, Equipo electrónico"}
  art: {<<: *yearly, label: Works of art | Obras de arte | Obras de arte, source: "Art. 1, Obras de arte"}
  machinery: {<<: *yearly, label: Machinery breakdown | Rotura de maquinaria | Avaria de máquinas, source: "Art. 1, Rotura de maquinaria"}
  boiler: {<<: *yearly, label: Boilers | Caldera | Caldeiras, source: "Art. 1, Caldera"}
  heavy_equipment: {<<: *yearly, label: Heavy equipment | Equipo pesado | Equipamento pesado, source: "Art. 1, Equipo pesado"}
  fidelity: {<<: *yearly, label: Fidelity bonds | Fianzas de fidelidad | Cauções de fidelidade, source: "Art. 1, Fianzas de fidelidad"}
  liability: {<<: *yearly, label: General liability | Responsabilidad civil | Responsabilidade civil, source: &liability "Art. 1, Responsabilidad civil"}
  guards_liability: {<<: *yearly, label: Security staff's liability | Responsabilidad civil del personal de seguridad | Responsabilidade civil do pessoal de segurança, source: *liability}
  owner_liability: {<<: *yearly, label: The State's liability as owner | Responsabilidad civil del Estado como propietario | Responsabilidade civil do Estado como proprietário, source: *liability}
  fire_legal_liability: {<<: *yearly, label: Legal liability for fire | Responsabilidad legal por incendio | Responsabilidade legal por incêndio, source: *liability}
  child_accident:
    object_kind: other
    period: school_period
    label: Accidents in children's centres (COIF) | Accidentes en centros de orientación infantil (COIF) | Acidentes em centros infantis (COIF)
    source: Art. 1, Accidentes personales, a
  personal_accident: {<<: *yearly, label: Personal accident | Accidentes personales | Acidentes pessoais, source: "Art. 1, Accidentes personales, b"}
  accident_medical: {<<: *yearly, label: Medical costs of accidents | Gastos médicos por accidentes | Despesas médicas por acidente, source: "Art. 1, Gastos médicos"}
  group_life: {object_kind: other, period: month, label: Group life | Colectivo de vida | Vida grupo, source: "Art. 1, Colectivo de vida"}
  land_cargo: {<<: *shipment, label: Cargo by land | Carga terrestre | Carga terrestre, source: "Art. 1, Carga terrestre"}
  air_cargo: {<<: *shipment, label: Cargo by air | Carga aérea | Carga aérea, source: "Art. 1, Carga aérea"}
  hull: {object_kind: ship, period: year, label: Marine hull | Casco marítimo | Casco marítimo, source: "Art. 1, Casco marítimo"}
  motor_private: {period: year, label: "Motor, private type | Automóvil, tipo particular | Automóvel, tipo particular", source: "Art. 1, Automóvil"}
  motor_commercial: {period: year, label: "Motor, commercial type | Automóvil, tipo comercial | Automóvel, tipo comercial", source: "Art. 1, Automóvil"}
  special_risk:
    <<: *yearly
    label: Special risks | Riesgos especiales | Riscos especiais
    help: All-risks cover of the four named institutions, aircraft and ship hulls, bank bonds and aviation liability. | Todo riesgo de las cuatro instituciones citadas, cascos de avión y barco, fianzas bancarias y responsabilidad civil aeronáutica. | Todos os riscos das quatro instituições citadas, cascos de avião e navio, cauções bancárias e responsabilidade civil aeronáutica.
    source: Art. 1, Riesgos especiales

factors:
  - {<<: *a_sum, code: building_sum, plausible_from: 1000, categories: [fire], label: Sum insured on the building | Suma asegurada del edificio | Capital seguro do edifício}
  - {<<: *a_sum, code: contents_sum, plausible_from: 100, categories: [fire], label: Sum insured on the contents | Suma asegurada del contenido | Capital seguro do recheio}
  - code: perils
    kind: list
    categories: [fire]
    label: Perils | Riesgos cubiertos | Riscos cobertos
    choices:
      fire: Fire and lightning | Incendio y rayo | Incêndio e raio
      extended: Extended cover | Extensión de cubierta | Extensão de cobertura
      malicious: Malicious damage | Daños por maldad | Atos de vandalismo
      riot: Riot | Desórdenes públicos | Tumultos
      flood: Flood | Inundación amplia | Inundação
      looting: Looting | Saqueo | Pilhagem
  - code: people
    kind: whole
    categories: [guards_liability, child_accident, personal_accident, accident_medical, group_life]
    label: Number of people | Número de personas | Número de pessoas
    synonyms: people | personas | pessoas
    plausible_to: 200000
  - code: sum_insured
    kind: number
    categories: [burglary, glass, electronic, art, machinery, boiler, heavy_equipment, liability, fire_legal_liability, land_cargo, air_cargo, hull]
    label: Sum insured | Suma asegurada | Capital seguro
    unit: PAB
    plausible_from: 100
  - code: sum_insured
    kind: number
    categories: [fidelity]
    label: Total sum insured | Suma asegurada total | Capital seguro total
    unit: PAB
    plausible_from: 100
  - code: sum_insured
    kind: number
    categories: [group_life]
    label: Sum insured for each person | Suma asegurada por persona | Capital seguro por pessoa
    unit: PAB
    plausible_from: 100
  - code: cover
    kind: choice
    categories: [burglary]
    label: Cover | Cobertura | Cobertura
    choices:
      forced_entry: Forced entry | Con forzamiento del local | Com arrombamento
      vault: Vault | Bóveda | Casa-forte
      holdup_inside: Hold-up on the premises | Asalto dentro | Assalto nas instalações
      holdup_outside: Hold-up elsewhere | Asalto fuera | Assalto no exterior
  - code: kind
    kind: choice
    categories: [machinery]
    label: Kind of machinery | Tipo de maquinaria | Tipo de máquinas
    choices:
      industrial: Industrial | Industrial | Industrial
      commercial: Commercial (lifts, air conditioning, generators) | Comercial (elevadores, aire acondicionado, plantas eléctricas) | Comercial (elevadores, ar condicionado, geradores)
  - code: fire_engine
    kind: yes_no
    categories: [heavy_equipment]
    label: Fire engine | Carro bomba | Carro de bombeiros
  - code: scope
    kind: choice
    categories: [liability]
    label: Scope | Ámbito | Âmbito
    choices:
      premises: One site and its operations | Predios y operaciones por local | Instalações e operações por local
      national: The whole country | A nivel nacional | A nível nacional
  - code: area_m2
    kind: number
    categories: [owner_liability]
    label: Area | Superficie | Área
    unit: m²
    plausible_from: 5
    plausible_to: 1000000
  - code: class
    kind: choice
    categories: [personal_accident]
    label: Class of occupation | Categoría del oficio | Categoria da profissão
    choices:
      a: A. Not dangerous (offices, schools) | A. No peligroso (oficinas, escuelas) | A. Não perigosa (escritórios, escolas)
      b: B. Not dangerous (inspectors, auditors) | B. No peligroso (inspectores, auditores) | B. Não perigosa (inspetores, auditores)
      c: C. Tools, machines, police, firefighters | C. Herramientas, maquinaria, policías, bomberos | C. Ferramentas, máquinas, polícias, bombeiros
      d: D. Dangerous activities | D. Actividades peligrosas | D. Atividades perigosas
  - {<<: *a_sum, code: death_sum, plausible_from: 100, categories: [personal_accident], label: "Death, for each person | Muerte, por persona | Morte, por pessoa"}
  - {<<: *a_sum, code: disability_sum, plausible_from: 100, categories: [personal_accident], label: "Disability, for each person | Incapacidad, por persona | Invalidez, por pessoa"}
  - {<<: *a_sum, code: medical_sum, plausible_from: 50, categories: [personal_accident], label: "Medical costs, for each person | Gastos médicos, por persona | Despesas médicas, por pessoa"}
  - code: part_day
    kind: yes_no
    categories: [personal_accident]
    label: Cover for less than 24 hours a day | Cobertura por menos de 24 horas al día | Cobertura por menos de 24 horas por dia
  - code: occupation
    kind: choice
    categories: [group_life]
    label: Occupation | Ocupación | Ocupação
    choices:
      hazardous: Dangerous (security forces) | Peligrosa (Fuerza Pública) | Perigosa (forças de segurança)
      retired: Retired | Jubilados | Reformados
      ordinary: Other staff | Resto del personal | Restante pessoal
  - code: covers
    kind: list
    categories: [group_life]
    label: Covers | Coberturas | Coberturas
    default: life, accidental_death, disability
    choices:
      life: Life | Vida | Vida
      accidental_death: Accidental death | Muerte accidental (MAD) | Morte acidental
      disability: Total and permanent disability | Incapacidad total y permanente | Invalidez total e permanente
  - code: cancer
    kind: yes_no
    categories: [group_life]
    label: Cancer benefit | Beneficio de cáncer | Benefício por cancro
  - code: goods
    kind: choice
    categories: [land_cargo, air_cargo]
    label: Goods | Mercancía | Mercadoria
    choices:
      lottery: Lottery tickets | Billetes de lotería | Bilhetes de lotaria
      medical: Medicines and medical equipment | Medicamentos y equipos médicos | Medicamentos e equipamento médico
      other: Anything else | Todo lo demás | Tudo o resto
  - code: age_years
    kind: whole
    categories: [hull]
    label: Age of the vessel, in years | Edad de la embarcación, en años | Idade da embarcação, em anos
    synonyms: age | edad | idade
    plausible_to: 100
    minimum: 0
  - code: material
    kind: choice
    categories: [hull]
    label: Hull material | Material del casco | Material do casco
    choices:
      steel: Steel | Acero | Aço
      fibreglass: Fibreglass | Fibra de vidrio | Fibra de vidro
      other: Other | Otro | Outro
  - code: weight
    kind: choice
    categories: [motor_commercial]
    label: Kind of vehicle | Tipo de vehículo | Tipo de veículo
    choices:
      light: Up to 5 t | Hasta 5 t | Até 5 t
      heavy: Over 5 t | Más de 5 t | Mais de 5 t
      motorcycle: Motorcycle | Moto | Motociclo
  - code: injury_limit
    kind: choice
    categories: [motor_commercial]
    label: Limits for bodily injury | Límites por lesiones corporales | Limites por lesões corporais
    choices:
      5000_25000: 5,000 / 25,000 | 5.000 / 25.000 | 5000 / 25 000
      10000_30000: 10,000 / 30,000 | 10.000 / 30.000 | 10 000 / 30 000
  - code: own_damage
    kind: choice
    categories: *motor
    label: Damage to the vehicle itself | Daños al propio vehículo | Danos próprios
    default: none
    choices:
      none: Not covered | Sin cobertura | Sem cobertura
      full: Full cover | Cobertura completa | Cobertura completa
      total_loss: Total loss only | Solo pérdida total | Só perda total
  - code: vehicle_value
    kind: number
    categories: *motor
    label: Agreed value of the vehicle | Valor acordado del vehículo | Valor acordado do veículo
    synonyms: value | valor | valor
    unit: PAB
    plausible_from: 500
    plausible_to: 1000000
    when: own_damage <> "none"
  - code: age_years
    kind: whole
    categories: *motor
    label: Age of the vehicle, in years | Antigüedad del vehículo, en años | Idade do veículo, em anos
    synonyms: age | edad | idade
    plausible_to: 100
    minimum: 0
    when: own_damage = "full"
