categories:
  private: {label: Private vehicles | Particulares | Particulares, source: "Tarifa B, grupos 1 a 6"}
  cargo: {label: Goods vehicles | Carga | Carga, source: "Tarifa B, grupos 7 a 11"}
  bus: {label: Buses | Autobuses | Autocarros, source: "Tarifa B, grupos 12 a 14"}
  minibus: {label: Minibuses | Minibuses | Miniautocarros, source: "Tarifa B, grupos 15 a 17"}
  long_distance: {label: Long-distance routes | Rutas foráneas | Rotas de longo curso, source: "Tarifa B, grupo 18"}
  off_road: {label: Four-wheel drives | Rústicos de doble tracción | Todo-o-terreno, source: "Tarifa B, grupo 19"}
  motorcycle: {label: Motorcycles | Motocicletas | Motociclos, source: "Tarifa B, grupo 20"}
  motor_tricycle: {label: Motor tricycles | Motocarros | Triciclos a motor, source: "Tarifa B, grupo 21"}
  animal_drawn: {label: Drawn by a person or animal | Tracción de sangre | Tração humana ou animal, source: "Tarifa B, grupo 22"}
  machine: {label: Other mobile machines | Otras máquinas móviles | Outras máquinas móveis, source: "Tarifa B, grupo 23"}

factors:
  - code: use
    kind: choice
    categories: [private]
    label: Use | Uso | Utilização
    default: own
    choices:
      own: Own use | Uso propio | Uso próprio
      motorhome: Motorhome | Casa móvil | Autocaravana
      driving_school: Driving school | Autoescuela | Escola de condução
      self_drive_hire: Hire without driver | Alquiler sin chofer | Aluguer sem condutor
      taxi: {label: Taxi or hire with driver | Taxi o alquiler con chofer | Táxi ou aluguer com condutor, synonyms: cab | por puesto | táxi}
  - code: weight_kg
    kind: number
    categories: [private]
    label: Weight | Peso | Peso
    unit: kg
    plausible_from: 200
    plausible_to: 6000
    when: use = "own"
  - code: body
    kind: choice
    categories: [cargo]
    label: Kind of vehicle | Tipo de vehículo | Tipo de veículo
    default: truck
    choices:
      truck: Lorry | Camión | Camião
      trailer: Trailer | Remolque | Reboque
      tractor_unit: Tractor unit | Chuto | Trator rodoviário
  - code: capacity_t
    kind: number
    categories: [cargo]
    label: Authorised capacity | Capacidad autorizada | Capacidade autorizada
    synonyms: capacity, tonnes | capacidad, toneladas | capacidade
    unit: t
    plausible_from: 0.1
    plausible_to: 80
    when: body <> "tractor_unit"
    source: Tarifa B, nota A
  - code: route
    kind: choice
    categories: [bus, minibus]
    label: Route | Ruta | Percurso
    choices:
      urban: Urban | Urbana | Urbano
      suburban: Suburban | Suburbana | Suburbano
      interurban: Interurban | Interurbana | Interurbano
  - code: restricted_service
    kind: yes_no
    categories: [bus, minibus]
    label: School, tourist, staff or private service | Servicio escolar, turístico, de personal o particular | Serviço escolar, turístico, de pessoal ou particular
    source: Tarifa B, nota B
  - code: passengers
    kind: whole
    categories: [off_road]
    label: Passengers | Pasajeros | Passageiros
    plausible_to: 60
  - code: capacity_kg
    kind: number
    categories: [motor_tricycle]
    label: Load capacity | Capacidad de carga | Capacidade de carga
    unit: kg
    plausible_from: 20
    plausible_to: 5000
    source: Tarifa B, nota C
  - code: hazardous
    kind: yes_no
    label: Carries flammable, corrosive, toxic or explosive goods | Transporta materias inflamables, corrosivas, tóxicas o explosivas | Transporta matérias inflamáveis, corrosivas, tóxicas ou explosivas
    synonyms: dangerous goods | materias peligrosas | matérias perigosas
  - code: emergency_or_security
    kind: yes_no
    label: Police, fire, ambulance, security or cash-in-transit vehicle | Vehículo policial, de bomberos, ambulancia, de vigilancia o de valores | Veículo de polícia, bombeiros, ambulância, vigilância ou valores
  - code: tows
    kind: yes_no
    label: Tows boats, caravans or the like | Remolca lanchas, casas rodantes o similares | Reboca barcos, caravanas ou semelhantes
