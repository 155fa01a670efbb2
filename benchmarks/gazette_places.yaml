# Where each table of the shipped tariffs is printed in its decree. A language model wrote this from the decrees' texts.
#
# `title` matches the printed table's title. Under an axis's name, each key has the pattern of its printed heading; a
# band with none has to be read as that band, and a choice with none by the words of its code. `under` lists further
# headings. Patterns see small letters and digits only, with “lt” and “gt” for < and >. A space parts two that must both match.
# A table that is given a reason instead is not counted, nor are the keys under `not_in_a_table`.
shared:
  - &prose The decree gives it in a sentence.
  - &blank The decree prints no figure.
  - &numbering It holds the tariff's own numbers for rows, and no printed figures.
  - &period {month: ^mensual$|^monthly$, year: ^anual$}
  - &power_row {1: ^hasta2$, 2: ^3a6, 3: ^7a10, 4: ^11a14, 5: ^15a23, 6: ^24ymas}
  - &power_column {1: hasta2cv, 2: 26cv, 3: gasolina710, 4: gasolina1114, 5: gasolina1523, 6: gasolina24}
  - &trailer {no: sinremolque, yes: conremolque}
  - &fuel {"petrol,gas,hybrid": "^(energia)?gasolina$", diesel: "^(energia)?diesel$"}
  - &kind {moped: ciclomotores, up_to_125cc: velomotores, scooter: vespas, 2cv: de2cab, 3cv: de3cab, 4cv: de4cab, 5cv: de5cab, 6cv: de6cab, 7cv_plus: de7cab}
  - &controls {yes: condoble, no: sindoble}
  - &workshop {repair_only: exclusivos, other: otrostalleres}
  - &zone {1: ^i$, 2: ^ii$, 3: ^iii$}
  - &bound {minimum: ^minima$, maximum: ^maxima$}
  - &goods {lottery: loteria, medical: medicamentos, other: todolodemas}

decrees:
  cv-maritime:
    passenger_base: {title: tarifa.*passageiros, under: [^ate19]}
    # The first band of each prints the base premium, where the tariff has a surcharge of 0.
    passenger_age: {title: tarifa.*passageirosidade, not_in_a_table: ["<=19"]}
    passenger_capacity: {title: tarifa.*passageiroslotacao, not_in_a_table: ["<=150"]}
    passenger_length: {title: tarifa.*passageiroscomprimento, not_in_a_table: ["<=35"]}
    baggage_capital: {title: suminsured|capitalseguro}
    baggage_rate: {title: tarifa.*bagagem}
    cargo_capital: {title: suminsured|capitalseguro}
    cargo_rate: {title: tarifa.*carga}
    environment_capital: *prose
    environment_rate: {title: ambientais, product: {dark: escuros, clean: claros, lpg: gasliquefeito}}
    claims_scale: {title: casodesinistro, not_in_a_table: [0]}
    instalment_scale: *prose

  es-1964:
    base_1: {title: categoria1, group: {1: ^1$, 2: ^2$, 3: ^3$, 4: ^4$, 5: ^5$, 6: ^6$, 7: ^7$}, zone: *zone, bound: *bound}
    base_2:
      title: categoria2
      zone: *zone
      bound: *bound
      row:
        truck: camionesprimabase
        truck_tonne: camionessobreprima
        industrial: industrialesprimabase
        industrial_tonne: industrialessobreprima
        light_tractor: hasta425
        heavy_tractor: desde425
        motor_cultivator: motocultores
        bus: tranviasprimabase
        passenger: tranviassobreprima
        trailer_tonne: semirremolquessobreprima
    base_3: {title: motocicletas, zone: *zone, bound: *bound}
    zones:
      title: anexonumeroi$
      province: {baleares_other: balear, cuenca: ouena, las_palmas_other: islasdelaprovincia, leon: ^leon, avila: ^avila}
    models:
      title: gruposdetarificacion
      model:
        citroen_2cv: citroen2cvturismo
        citroen_2cv_van: citroen2cvfurgoneta
        dkw_van: dkwfurgoneta
        romeo_van: romeofurgoneta
        seat_600: seat600$
        mercedes_sl: modelossl
        citroen_11cv: citroen11cv
        citroen_15cv: citroen15cv
        peugeot_404: peugeot404$
        peugeot_404_injection: peugeot404ainyeccion
        ford_zephyr: fordzephir
        fiat_500: fiat500$
        mg_midget: mgmidget
    car_groups: {title: tablageneral}
    light_truck_groups: {title: tablageneral}
    professions:
      title: circunstanciasobjetivas
      profession: {i: jueces, iia: representantesenplaza, iib: aparejadores, iii: comerciantes, iv: viajantes}
    uses_1:
      title: porusodelosvehiculos
      use:
        taxi_owner: porelpropietario
        taxi_employees: porempleados
        hire_no_meter: sintaximetro
        driving_school: escuelas
        self_drive_hire: sinconductor
        antique: antiguos
        microbus: microbuses
        company: nombredeempresas
    uses_2:
      title: porusodelosvehiculos
      use:
        regular_line: linearegular
        coach_hire: autocares
        third_party_tractor: transportesparaterceros
        fire_service: bomberos
        crane: autogruas
        fairground: ambulantes
    uses_3: {title: primainicial, use: {own_transport: transportespropios, third_party_transport: terceros}}
    loads:
      title: porusodelosvehiculos
      cargo:
        produce_long: frutas
        bottled_drinks: bebidas
        fish_medium: pescadozonadesde150
        fish_long: pescadozonalarga
        tanker_fuel: carburantes
        tanker_oil: aceitesminerales
        flammable: gasogenos
        flammable_two_extinguishers: extintores
    haulage: {title: porusodelosvehiculos, public_haulage: {short: zonareducida, national: zonaamplia}}
    scale_by_days: {title: temporada}
    scale_by_months: {title: temporada, months: {"<=2": ^de1mesa2meses$}}
    no_claims: {title: pornosiniestro, clean_years: {">=4": ^4anos}}

  gq-2020:
    petrol_rows: *numbering
    diesel_rows: *numbering
    category_1: {title: ^categoria1corr, power_row: *power_row, fuel: *fuel, trailer: *trailer, period: *period}
    category_2: {title: ^categoria2, power_row: *power_row, fuel: *fuel, trailer: *trailer, period: *period}
    category_3: {title: ^categoria3, power_row: *power_row, fuel: *fuel, trailer: *trailer, period: *period}
    category_3_rti: {title: ^categoria3.*rti, power_row: *power_row, period: *period}
    category_4a: {title: ^categoria4a, power_row: *power_column, period: *period}
    category_4b: {title: ^categoria4b, power_row: *power_column, period: *period}
    category_4c: {title: ^categoria4c, under: [gasolinadiesel], power_row: *power_row, period: *period}
    category_4c_passengers:
      title: ^categoria4c
      power_row: {1..3: ^3a6, 4..6: ^24ymas}
      extra_passengers_undetermined: {no: porpasajero, yes: porvehiculo}
      period: *period
    category_5a: {title: ^categoria5a, kind: *kind, period: *period}
    category_5b: {title: ^categoria5b, kind: *kind, period: *period}
    category_6a: {title: ^categoria6a, period: {month: mensual$, year: anual$}}
    category_6a_extra: {title: ^categoria6a, under: [^1$], period: {year: suplementaria}}
    category_6b: {title: ^categoria6b, places: {1: 1plaza, 2: 2plaza, 3: 3plaza}, workshop: *workshop, period: *period}
    category_6b_extra: {title: ^categoria6b, under: [suplementaria], workshop: *workshop, period: *period}
    category_7_1: {title: ^categoria71, dual_controls: *controls, period: *period}
    category_7_2: {title: ^categoria72, dual_controls: *controls, period: *period}
    category_7_moto: {title: ^categoria7corr, period: *period}
    category_7_scooter: {title: ^categoria7corr.*vespas, period: *period}
    category_8:
      title: ^categoria8
      body: {car: categoriai$, light_goods: ^lt35.*industriales, heavy_goods: ^gt35}
      period: *period
    category_9:
      title: ^categoria9
      power_row: *power_row
      unit: {port_handling: manutencion, other: otrasunidades}
      trailer: *trailer
      period: *period
    category_10: {title: ^categoria10, power_row: *power_row, trailer: *trailer, period: *period}

  pa-2006:
    fire:
      title: manualdetarifas
      perils: {fire: incendioyrayo, extended: extension, malicious: maldad, riot: desordenes, flood: inundacion, looting: saqueo}
      part: {building: edificio, contents: contenido}
    burglary: {title: ^robo, cover: {forced_entry: forzamiento, vault: boveda}}
    glass: *blank
    electronic: {title: ^equipoelectronico, sum_insured: {"<=1000000": menorde1000000, ">1000000": mayorde1000000}}
    art: *blank
    machinery: *blank
    boiler: *blank
    heavy_equipment: {title: ^equipopesado, fire_engine: {no: tarifa$}, not_in_a_table: [yes]}
    fidelity: *prose
    liability: {title: ^responsabilidadcivil$, scope: {premises: predios, national: nivelnacional}}
    owner_liability: *prose
    per_person:
      title: ^gastosmedicosporaccidentes
      category: {accident_medical: gastosmedicos$}
      not_in_a_table: [guards_liability, child_accident]
    personal_accident:
      title: ^categoria[acd]
      class: {"a,b": ^categoriaayb, c: ^categoriac, d: ^categoriad}
      benefit: {death: muerte, disability: permanente, medical: gastosmedicos}
    group_life:
      title: ^colectivodevida
      covers: {life: ^vida$, accidental_death: ^mad$, disability: ^inctyp$, total: ^total$}
      occupation: {hazardous: ^ocupacionpeligrosa, retired: jubilados, ordinary: nopeligrosa}
    cancer: *prose
    land_cargo: {title: ^cargaterrestre, goods: *goods}
    air_cargo: {title: ^cargaaerea, goods: *goods}
    hull: {title: ^tarifas$|embarcacion}
    motor_private: {title: vehiculosdelgobierno|tipoparticular|lesionescorporales, liability: {injury: ^10000003000000$, property: propiedadajena}, under: [primaanual]}
    commercial_injury:
      title: lesionescorporales|tipocomercial|perdidatotal
      injury_limit: {5000_25000: 5000002500000, 10000_30000: 10000003000000}
      weight: {"light,motorcycle": hasta5, heavy: masde5}
    commercial_property:
      title: propiedadajena
      weight: {light: ^b1000000$ hasta5, heavy: ^b1000000$ masde5, motorcycle: ^motos hasta5}
    own_damage: *prose
    experience_bonus: {title: buenaexperiencia}
    broker_fees:
      title: honorarios|^resolucionno5|^vidrio$
      category:
        fire: incendio
        burglary: robo
        art: obrasdearte
        machinery: maquinaria
        boiler: caldera
        liability,guards_liability,owner_liability,fire_legal_liability: responsabilidadcivil
        fidelity: fidelidad
        personal_accident,child_accident: accidentespersonales
        group_life: colectivodevida
        motor_private,motor_commercial: automovil
        special_risk: riesgosespeciales
        hull: casco

  ve-2003:
    groups:
      title: tarifadelseguro|montosdegarantias
      column: {property: ^cosas$, persons: ^personas$, premium: ^primaut$}
      group:
        1: hasta800
        2: masde800
        3: casasmoviles
        4: autoescuela
        5: sinchofer
        6: conchofer
        7: hasta2tm
        8: hasta5tm
        9: hasta8tm
        10: hasta12tm
        11: masde12tm
        12: autobusesurbanos
        13: autobusessuburbanos
        14: autobusesinterurbanos
        15: minibusesurbanos
        16: minibusessuburbanos
        17: minibusesinterurbanos
        18: foraneas
        19: rusticos
        20: motocicletas
        21: motocarros
        22: sangre.*animal
        23: otrasmaquinas
    extra_tonne: {title: tarifadelseguro|montosdegarantias, under: [masde12tm, ^primaut$]}
    weight_groups: *numbering
    use_groups: *numbering
    cargo_groups: *numbering
    route_groups: *numbering
    off_road_groups: *numbering
    other_groups: *numbering
    claims_scale: *prose
