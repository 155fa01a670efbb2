shared:
  - &ordinary plate in ("ordinary", "foreign")
  - &annex_3 plate in ("ordinary", "foreign") and use = "private" and cargo = "none" and public_haulage = "none"
  - &annex_3_in_full plate = "ordinary" and use = "private" and cargo = "none" and public_haulage = "none"

categories:
  1:
    label: Cars and vans | Turismos y vehículos comerciales | Ligeiros e comerciais
    help: Four or more wheels, and up to 3,500 kg with the load. | De cuatro o más ruedas, y hasta 3.500 kg con la carga. | De quatro ou mais rodas, e até 3500 kg com a carga.
    source: Cap. II
  2:
    label: Lorries, buses and machinery | Camiones, autobuses y maquinaria | Camiões, autocarros e máquinas
    help: Over 3,500 kg with the load. At any weight, buses and industrial, farm, forest, municipal and fairground vehicles. | Más de 3.500 kg con la carga. Con cualquier peso, autobuses y vehículos industriales, agrícolas, forestales, municipales y de feria. | Mais de 3500 kg com a carga. Com qualquer peso, autocarros e veículos industriais, agrícolas, florestais, municipais e de feira.
    source: Cap. III
  3:
    label: Two and three wheels | Dos y tres ruedas | Duas e três rodas
    help: Motorcycles, scooters and tricycles. Mopeds are not included. | Motocicletas, «scooters» y triciclos. No incluye ciclomotores. | Motociclos, «scooters» e triciclos. Não inclui ciclomotores.
    source: Cap. IV

factors:
  - code: plate
    kind: choice
    label: Kind of plate | Tipo de matrícula | Tipo de matrícula
    default: ordinary
    source: Reglas 6 y 7; cap. II, 4
    choices:
      ordinary: Ordinary | Ordinaria | Normal
      foreign: {label: Foreign or T.T. | Extranjera o T.T. | Estrangeira ou T.T., synonyms: "TT | extranjera, turística | estrangeira"}
      trial: Trial plate | Placa de prueba | Placa de ensaio
      transport: Transport plate | Placa de transporte | Placa de transporte

  # The vehicle, category 1
  - code: model
    kind: choice
    categories: [1]
    label: Model | Modelo | Modelo
    help: If it is not listed, leave this empty and give the power. | Si no figura, déjelo vacío e indique la potencia. | Se não constar, deixe em branco e indique a potência.
    optional: yes
    when: *ordinary
    source: Anexo 2
    choices:
      alfa_romeo_giulietta: Alfa Romeo Giulietta
      austin_850: Austin 850
      citroen_11cv: Citroën 11 CV
      citroen_15cv: Citroën 15 CV
      citroen_2cv: Citroën 2 CV
      citroen_2cv_van: Citroën 2 CV van | Citroën 2 CV furgoneta | Citroën 2 CV furgão
      citroen_ami_6: Citroën 3 CV Ami 6
      citroen_ds_19: Citroën DS 19
      citroen_id_19: Citroën ID 19
      dkw_van: DKW van | DKW furgoneta | DKW furgão
      fiat_1100: Fiat 1100
      fiat_1300: Fiat 1300
      fiat_1500: Fiat 1500
      fiat_500: Fiat 500
      fiat_850: Fiat 850
      ford_anglia: Ford Anglia
      ford_consul: Ford Consul
      ford_taunus_12m: Ford Taunus 12 M
      ford_taunus_17m: Ford Taunus 17 M
      ford_zephyr: Ford Zephyr
      gogomobil: Gogomóbil
      hillman_minx: Hillman Minx
      lancia_flaminia: Lancia Flaminia
      lancia_flavia: Lancia Flavia
      mercedes_170: Mercedes 170
      mercedes_180: Mercedes 180
      mercedes_190: Mercedes 190
      mercedes_220: Mercedes 220
      mercedes_300: Mercedes 300
      mercedes_sl: Mercedes SL
      mg_1600: MG 1600
      mg_midget: MG Midget
      morris_1100: Morris 1100
      morris_850: Morris 850
      morris_oxford: Morris Oxford
      opel_kadett: Opel Kadett
      opel_kapitan: Opel Kapitan
      opel_rekord_15: Opel Rekord 15
      opel_rekord_17: Opel Rekord 17
      peugeot_202: Peugeot 202
      peugeot_203: Peugeot 203
      peugeot_403: Peugeot 403
      peugeot_404: Peugeot 404
      peugeot_404_injection: Peugeot 404 injection | Peugeot 404 a inyección | Peugeot 404 de injeção
      porsche: Porsche
      ptv: PTV
      renault_4hp: Renault 4 HP
      renault_alpine: Renault Alpine
      renault_caravelle: Renault Caravelle
      renault_dauphine: Renault Dauphine
      renault_florida: Renault Florida
      renault_fregate: Renault Fregate
      renault_gordini: Renault Gordini
      renault_ondine: Renault Ondine
      renault_r3: Renault R 3
      renault_r4l: Renault R 4 L
      renault_r4s: Renault R 4 S
      renault_r8: Renault R 8
      romeo_van: Romeo van | Romeo furgoneta | Romeo furgão
      rover_80: Rover 80
      saab_93: Saab 93
      santana_land_rover: Santana Land Rover
      seat_1400: Seat 1400
      seat_1500: Seat 1500
      seat_600: Seat 600
      seat_600d: Seat 600 D
      seat_750: Seat 750
      simca_1000: Simca 1000
      simca_1300: Simca 1300
      simca_1500: Simca 1500
      simca_900: Simca 900
      sunbeam_80: Sunbeam 80
      sunbeam_85: Sunbeam 85
      vauxhall: Vauxhall
      velam_isetta: Velam Isetta
      voisin_biscuter: Voisin Biscuter
      volkswagen_113: Volkswagen 113
      volkswagen_1500: Volkswagen 1500
      volvo: Volvo
  - code: sport
    kind: yes_no
    categories: [1]
    label: Sports car | Vehículo «sport» | Veículo desportivo
    when: *ordinary
  - code: power_hp
    kind: whole
    categories: [1]
    label: Fiscal power | Potencia fiscal | Potência fiscal
    synonyms: power, HP | potencia | potência
    unit: HP
    plausible_to: 60
    when: plate in ("ordinary", "foreign") and (sport or not given(model))
  - code: body
    kind: choice
    categories: [1]
    label: Body | Carrocería | Carroçaria
    default: car
    when: *ordinary
    choices:
      car: Car or small van | Turismo o furgoneta | Ligeiro ou furgão
      light_truck: Light truck | Camioneta | Camioneta
  - code: modified
    kind: yes_no
    categories: [1]
    label: Modified from standard | Reformado, no de serie | Modificado, não de série
    when: *ordinary
  - code: trailer
    kind: yes_no
    categories: [1]
    label: With a trailer | Con remolque | Com reboque
    synonyms: trailer | remolque | reboque
    when: *ordinary
  - code: two_seat_belts
    kind: yes_no
    categories: [1]
    label: With two seat belts | Con dos cinturones de seguridad | Com dois cintos de segurança
    when: plate in ("ordinary", "foreign") and body = "car"
  - code: max_group
    kind: whole
    categories: [1]
    label: Highest group that the dealer handles | Grupo más alto con que opera el vendedor | Grupo mais alto com que o vendedor opera
    maximum: 7
    optional: yes
    when: plate = "transport"
    source: Regla 7
  - code: use
    kind: choice
    categories: [1]
    label: Use | Uso | Utilização
    default: private
    when: *ordinary
    source: Anexo 4
    choices:
      private: Private | Particular | Particular
      company: Registered to a company | A nombre de una empresa | Em nome de uma empresa
      taxi_owner: Taxi driven by its owner alone | Taxi conducido solo por el propietario | Táxi conduzido só pelo proprietário
      taxi_employees: Taxi driven by employees | Taxi conducido por empleados | Táxi conduzido por empregados
      hire_no_meter: Hire without a meter | Alquiler sin taxímetro | Aluguer sem taxímetro
      driving_school: Driving school | Escuela de conducción | Escola de condução
      self_drive_hire: Hire without driver | Alquiler sin conductor | Aluguer sem condutor
      antique: Antique car, for parades | Coche antiguo, para desfiles | Carro antigo, para desfiles
      microbus: Public microbus of up to nine seats | Microbús público de hasta nueve plazas | Micro-autocarro público até nove lugares

  # The vehicle, category 2
  - code: kind
    kind: choice
    categories: [2]
    label: Kind of vehicle | Tipo de vehículo | Tipo de veículo
    when: *ordinary
    source: Cap. III, 2.1
    choices:
      truck: Lorry | Camión | Camião
      industrial: Industrial vehicle | Vehículo industrial | Veículo industrial
      farm_tractor: Farm or forest tractor | Tractor agrícola o forestal | Trator agrícola ou florestal
      motor_cultivator: Motor cultivator | Motocultor | Motocultivador
      bus: Bus, trolleybus or tram | Autocar, ómnibus, trolebús o tranvía | Autocarro, troleicarro ou elétrico
  - code: weight_t
    kind: number
    categories: [2]
    label: Total weight | Peso total | Peso total
    help: The vehicle's own weight and its payload. | El peso muerto más la carga útil. | A tara mais a carga útil.
    synonyms: weight | peso | peso bruto
    unit: t
    plausible_from: 0.1
    plausible_to: 100
    when: plate in ("trial", "transport") or kind in ("truck", "industrial", "farm_tractor")
    source: Cap. III, 2.2
  - code: seats
    kind: whole
    categories: [2]
    label: Seats, without the driver's | Plazas, sin la del conductor | Lugares, sem o do condutor
    synonyms: seats | plazas | lugares
    plausible_to: 120
    when: plate in ("ordinary", "foreign") and kind = "bus"
  - code: trailers
    kind: whole
    categories: [2]
    label: Number of trailers | Número de remolques | Número de reboques
    plausible_to: 5
    minimum: 0
    default: 0
  - code: trailer_weight_t
    kind: number
    categories: [2]
    label: Total weight of the trailer | Peso total del remolque | Peso total do reboque
    unit: t
    plausible_from: 0.1
    plausible_to: 80
    when: trailers = 1 and (plate in ("trial", "transport") or kind in ("truck", "industrial", "bus"))
  - code: third_party_transport
    kind: yes_no
    categories: [2]
    label: Carries for third parties | Transporta para terceros | Transporta para terceiros
    when: plate <> "transport"
  - code: use
    kind: choice
    categories: [2]
    label: Use | Uso | Utilização
    default: general
    when: plate <> "transport"
    source: Anexo 4
    choices:
      general: General | General | Geral
      regular_line: Regular line (not a tram or trolleybus) | Línea regular (no tranvía ni trolebús) | Carreira regular (não elétrico nem troleicarro)
      coach_hire: Other public or hired coach | Otro autocar público o de alquiler | Outro autocarro público ou de aluguer
      third_party_tractor: Tractor hauling for third parties | Tractor de transporte para terceros | Trator de transporte para terceiros
      fire_service: Fire service | Bomberos | Bombeiros
      crane: Mobile crane | Autogrúa | Autogrua
      fairground: Travelling fair | Atracciones ambulantes | Diversões ambulantes

  # The vehicle, category 3
  - code: engine_cc
    kind: number
    categories: [3]
    label: Engine size | Cilindrada | Cilindrada
    unit: cc
    plausible_from: 15
    plausible_to: 2500
    when: *ordinary
  - code: max_engine_cc
    kind: number
    categories: [3]
    label: Largest engine that the dealer handles | Mayor cilindrada con que opera el vendedor | Maior cilindrada com que o vendedor opera
    unit: cc
    plausible_from: 15
    plausible_to: 2500
    optional: yes
    when: plate = "transport"
    source: Regla 7
  - code: sidecar
    kind: yes_no
    categories: [3]
    label: With a sidecar | Con sidecar | Com carro lateral
    when: *ordinary
  - code: use
    kind: choice
    categories: [3]
    label: Use | Uso | Utilização
    default: private
    when: *ordinary
    source: Cap. IV, 3
    choices:
      private: Private | Particular | Particular
      own_transport: Carrying own goods | Transporte propio | Transporte próprio
      third_party_transport: Carrying for third parties | Transporte de terceros | Transporte para terceiros

  # The load
  - code: cargo
    kind: choice
    categories: [1, 2]
    label: Special load | Carga especial | Carga especial
    default: none
    when: *ordinary
    source: Anexo 4
    choices:
      none: None | Ninguna | Nenhuma
      produce_long: Fruit and vegetables, beyond 300 km | Frutas y hortalizas, a más de 300 km | Fruta e hortaliça, a mais de 300 km
      bottled_drinks: Bottled drinks | Bebidas embotelladas | Bebidas engarrafadas
      fish_medium: Fish, 150 to 300 km | Pescado, de 150 a 300 km | Peixe, de 150 a 300 km
      fish_long: Fish, beyond 300 km | Pescado, a más de 300 km | Peixe, a mais de 300 km
      tanker_fuel: Tanker of fuel or flammable liquids | Cisterna de carburantes o líquidos inflamables | Cisterna de combustíveis ou líquidos inflamáveis
      tanker_oil: Tanker of non-flammable oils | Cisterna de aceites no inflamables | Cisterna de óleos não inflamáveis
      flammable: Flammable goods, not in a tanker | Inflamables, sin cisterna | Inflamáveis, sem cisterna
      flammable_two_extinguishers: Flammable goods, with two extinguishers | Inflamables, con dos extintores | Inflamáveis, com dois extintores
  - code: public_haulage
    kind: choice
    categories: [1, 2]
    label: Public haulage | Transporte público de mercancías | Transporte público de mercadorias
    default: none
    when: plate in ("ordinary", "foreign") or (category = "2" and plate = "trial")
    source: Anexo 4
    choices:
      none: No | No | Não
      short: Urban, or under 150 km | Urbano, o a menos de 150 km | Urbano, ou a menos de 150 km
      national: The whole country | Todo el territorio nacional | Todo o território nacional
  - code: generator
    kind: yes_no
    categories: [1, 2]
    label: Generator vehicle | Vehículo electrógeno | Veículo eletrogéneo
    when: *ordinary

  - code: province
    kind: choice
    label: Province | Provincia | Província
    help: Where the vehicle is kept or, failing that, where the insured lives. For a trial plate, where its holder trades. | Donde se guarda el vehículo o, en su defecto, donde vive el asegurado. Para una placa de prueba, donde ejerce su industria o comercio el titular. | Onde o veículo é guardado ou, na falta disso, onde reside o segurado. Para uma matrícula de ensaio, onde o titular exerce a sua atividade.
    when: >-
      plate <> "transport" and not (category = "1" and plate = "foreign")
      and not (category = "2" and plate <> "trial" and (third_party_transport or use = "third_party_tractor" or public_haulage <> "none"))
    source: Regla 3.1 a
    choices:
      alava: Álava
      albacete: Albacete
      alicante: Alicante
      almeria: Almería
      avila: Ávila
      badajoz: Badajoz
      baleares_other: Balearics, other islands | Baleares, restantes islas | Baleares, restantes ilhas
      barcelona: Barcelona
      burgos: Burgos
      caceres: Cáceres
      cadiz: Cádiz
      castellon_de_la_plana: Castellón de la Plana
      ceuta: Ceuta
      ciudad_real: Ciudad Real
      cordoba: Córdoba
      cuenca: Cuenca
      gerona: Gerona
      gran_canaria: Gran Canaria
      granada: Granada
      guadalajara: Guadalajara
      guipuzcoa: Guipúzcoa
      huelva: Huelva
      huesca: Huesca
      jaen: Jaén
      la_coruna: La Coruña
      las_palmas_other: Las Palmas, other islands | Las Palmas, restantes islas | Las Palmas, restantes ilhas
      leon: León
      lerida: Lérida
      logrono: Logroño
      lugo: Lugo
      madrid: Madrid
      malaga: Málaga
      mallorca: Mallorca
      melilla: Melilla
      murcia: Murcia
      navarra: Navarra
      orense: Orense
      oviedo: Oviedo
      palencia: Palencia
      pontevedra: Pontevedra
      salamanca: Salamanca
      santa_cruz_de_tenerife: Santa Cruz de Tenerife
      santander: Santander
      segovia: Segovia
      sevilla: Sevilla
      soria: Soria
      tarragona: Tarragona
      teruel: Teruel
      toledo: Toledo
      valencia: Valencia
      valladolid: Valladolid
      vizcaya: Vizcaya
      zamora: Zamora
      zaragoza: Zaragoza

  # The driver
  - code: driver_sex
    kind: choice
    categories: [1]
    label: Usual driver's sex | Sexo del conductor habitual | Sexo do condutor habitual
    synonyms: sex | sexo | sexo
    when: *annex_3
    source: Anexo 3, 2
    choices:
      male: {label: Man | Hombre | Homem, synonyms: "male | varón, masculino | masculino"}
      female: {label: Woman | Mujer | Mulher, synonyms: "female | femenino | feminino"}
  - code: driver_age
    kind: whole
    categories: [1]
    label: Usual driver's age | Edad del conductor habitual | Idade do condutor habitual
    synonyms: age | edad | idade
    plausible_from: 14
    plausible_to: 105
    minimum: 0
    when: *annex_3
    source: Anexo 3, 2
  - code: licence_years
    kind: number
    categories: [1]
    label: Years with a driving licence | Años con permiso de conducir | Anos de carta de condução
    synonyms: licence | antigüedad del permiso, carné | carta
    plausible_to: 85
    minimum: 0
    when: *annex_3
    source: Anexo 3, 3
  - code: profession
    kind: choice
    categories: [1]
    label: Usual driver's profession | Profesión del conductor habitual | Profissão do condutor habitual
    synonyms: profession | profesión | profissão
    default: none
    when: *annex_3_in_full
    source: Anexo 3, 1
    choices:
      none: None of those listed | Ninguna de las indicadas | Nenhuma das indicadas
      i: I. Desk work (judges, teachers, clerks) | I. Sedentaria (jueces, profesores, empleados) | I. Sedentária (juízes, professores, empregados)
      iia: II a. Local agents and brokers | II a. Agentes y corredores en plaza | II a. Agentes e corretores locais
      iib: II b. Local architects, engineers, doctors | II b. Arquitectos, ingenieros, médicos en plaza | II b. Arquitetos, engenheiros, médicos locais
      iii: III. Work out of town (dealers, contractors) | III. Fuera de plaza (comerciantes, contratistas) | III. Fora da localidade (comerciantes, empreiteiros)
      iv: IV. Regular travel (commercial travellers) | IV. Viaje habitual (viajantes) | IV. Viagem habitual (caixeiros-viajantes)
  - code: named_driver
    kind: yes_no
    categories: [1]
    label: Driven only by a person named in the policy | Conducido solo por una persona designada en la póliza | Conduzido só por uma pessoa indicada na apólice
    when: *annex_3_in_full
    source: Anexo 3, 4

  - code: reimburses_property_damage
    kind: yes_no
    label: The owner will pay back damage to property | El propietario reembolsará los daños a las cosas | O proprietário reembolsará os danos materiais
    source: Art. 3
