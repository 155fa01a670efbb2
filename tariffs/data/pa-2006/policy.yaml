policy_rules:
  one_client:
    kind: pooled_history
    categories: [motor_private, motor_commercial, group_life, land_cargo, air_cargo]
    label: The State is one client, and its history is pooled by line over all entities and insurers. | El Estado es un solo cliente, y su historial se agrupa por ramo entre todas las entidades y aseguradoras. | O Estado é um só cliente, e o seu histórico agrupa-se por ramo entre todas as entidades e seguradoras.
    source: Art. 1, Tabla de bonificación
  motor_line:
    kind: pooled_line
    categories: [motor_private, motor_commercial]
    label: Private and commercial vehicles are one line. | Los vehículos particulares y comerciales son un solo ramo. | Os veículos particulares e comerciais são um só ramo.
    source: Art. 1, Tabla de bonificación
  cargo_line:
    kind: pooled_line
    categories: [land_cargo, air_cargo]
    label: Land and air cargo are one line. | La carga terrestre y la aérea son un solo ramo. | A carga terrestre e a aérea são um só ramo.
    source: Art. 1, Tabla de bonificación
  state_entity:
    kind: declaration
    label: The policyholder declares that it is an entity of the State. | El tomador declara ser una entidad del Estado. | O tomador declara ser uma entidade do Estado.
    source: Considerandos 4 y 5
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
