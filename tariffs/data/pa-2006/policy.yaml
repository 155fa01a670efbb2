shared:
  - &motor [motor_private, motor_commercial]
  - &injury {subject: bodily, categories: *motor, source: "Art. 1, Automóvil"}

policy_rules:
  one_client:
    kind: pooled_history
    categories: [motor_private, motor_commercial, group_life, land_cargo, air_cargo]
    label: The State is one client, and its history is pooled by line over all entities and insurers. | El Estado es un solo cliente, y su historial se agrupa por ramo entre todas las entidades y aseguradoras. | O Estado é um só cliente, e o seu histórico agrupa-se por ramo entre todas as entidades e seguradoras.
    source: Art. 1, Tabla de bonificación
  offers:
    kind: tender
    categories: [special_risk]
    label: A special risk is placed by insurers' offers. | Un riesgo especial se coloca mediante ofertas de las aseguradoras. | Um risco especial é colocado mediante propostas das seguradoras.
    source: Art. 1, Riesgos especiales
  broker_fee:
    kind: broker_fee
    figure_from: broker_fee_percent
    label: The broker's fee is inside the premium. | Los honorarios del corredor están dentro de la prima. | Os honorários do corretor estão incluídos no prémio.
    source: Art. 1, Tabla de honorarios
  fee_to_association:
    kind: fee_assignment
    label: The tender for a broker was void, and the fee goes to the association named as broker | El concurso de corredor quedó desierto, y los honorarios van a la asociación indicada como corredor | O concurso de corretor ficou deserto, e os honorários vão para a associação indicada como corretor
    source: Art. 1, Tabla de honorarios
  grows_older:
    kind: yearly_increase
    figure_from: age_years
    categories: [hull, motor_private, motor_commercial]
    label: The vehicle or hull is a year older at each renewal. | El vehículo o casco tiene un año más en cada renovación. | O veículo ou casco tem mais um ano em cada renovação.
    source: Art. 1
  injury_each_person:
    <<: *injury
    kind: person_limit
    figure_from: injury_limit_person
    label: Limit for injury to each person | Límite por lesiones a cada persona | Limite por lesões a cada pessoa
  injury_each_accident:
    <<: *injury
    kind: accident_limit
    figure_from: injury_limit_accident
    label: Limit for injuries in one accident | Límite por lesiones en un accidente | Limite por lesões num acidente
  sum_insured:
    kind: accident_limit
    figure_from: sum_insured
    categories: [burglary, glass, electronic, art, machinery, boiler, heavy_equipment, fidelity, liability, fire_legal_liability, land_cargo, air_cargo, hull]
    label: Sum insured | Suma asegurada | Capital seguro
    source: Art. 1
  guards_limit:
    kind: accident_limit
    figure_from: limit
    categories: [guards_liability, owner_liability]
    label: Limit of liability | Límite de responsabilidad | Limite de responsabilidade
    source: Art. 1, Responsabilidad civil
  medical_limit:
    kind: person_limit
    figure_from: medical_limit
    categories: [accident_medical]
    label: Limit for each person | Límite por persona | Limite por pessoa
    source: Art. 1, Accidentes personales
