shared:
  - &zone {name: zone, label: Zone | Zona | Zona, rising: yes, bands: {1: I, 2: II, 3: III}}
  - &bound
    name: bound
    label: Level | Nivel | Nível
    choices:
      minimum: Minimum | Mínima | Mínimo
      maximum: Maximum | Máxima | Máximo
  - &by_zone {columns: [*zone, *bound], relation: maximum = minimum * 85 / 67, tolerance: 3}
  - &merged The scan runs this row into its neighbour. | El escaneado funde esta fila con la contigua. | A digitalização funde esta linha com a vizinha.

tables:
  base_1:
    <<: *by_zone
    label: Category 1, base premium | Categoría 1.ª, prima base | Categoria 1, prémio base
    source: Cap. II, tarifa base
    rows: [{name: group, label: Group | Grupo | Grupo, rising: yes, bands: [1, 2, 3, 4, 5, 6, 7]}]
    grid: |
      1 | 1252 1589  1590 2005  2022 2567
      2 | 1706 2165  1911 2425  2336 2964
      3 | 2089 2651  2313 2935  2765 3508
      4 | 2651 3364  2800 3554  3194 4053
      5 | 3136 3980  3392 4304  3858 4895
      6 | 3691 4683  4104 5208  4649 5900
      7 | 4664 5943  4972 6309  5379 6828
    marks:
      - at: {group: 1, zone: 2, bound: minimum}
        status: doubtful
        note: Article 2 makes the maximum 85/67 of the minimum, which points to 1,580. | El artículo 2 hace la máxima 85/67 de la mínima, lo que apunta a 1.580. | O artigo 2 faz o máximo 85/67 do mínimo, o que aponta para 1580.
      - at: {group: 7, zone: 1, bound: minimum}
        status: doubtful
        note: Article 2 makes the maximum 85/67 of the minimum, which points to 4,684. | El artículo 2 hace la máxima 85/67 de la mínima, lo que apunta a 4.684. | O artigo 2 faz o máximo 85/67 do mínimo, o que aponta para 4684.

  base_2:
    <<: *by_zone
    label: Category 2, base premium and supplements | Categoría 2.ª, prima base y sobreprimas | Categoria 2, prémio base e sobreprémios
    source: Cap. III, tarifa base
    rows:
      - name: row
        label: Row | Concepto | Rubrica
        choices:
          truck: a) Lorries, base | a) Camiones, base | a) Camiões, base
          truck_tonne: a) Lorries, each tonne or part | a) Camiones, por tonelada o fracción | a) Camiões, por tonelada ou fração
          industrial: b) Industrial vehicles, base | b) Vehículos industriales, base | b) Veículos industriais, base
          industrial_tonne: b) Industrial vehicles, each tonne or part | b) Vehículos industriales, por tonelada o fracción | b) Veículos industriais, por tonelada ou fração
          light_tractor: c) Tractors, up to 4.25 t | c) Tractores, hasta 4,25 t | c) Tratores, até 4,25 t
          heavy_tractor: c) Tractors, over 4.25 t | c) Tractores, más de 4,25 t | c) Tratores, mais de 4,25 t
          motor_cultivator: c) Motor cultivators | c) Motocultores | c) Motocultivadores
          bus: d) Buses, base | d) Autocares, base | d) Autocarros, base
          passenger: d) Buses, each passenger | d) Autocares, por viajero | d) Autocarros, por passageiro
          trailer_tonne: e) Trailers, each tonne or part | e) Remolques, por tonelada o fracción | e) Reboques, por tonelada ou fração
    grid: |
      truck            | 4549 5772  4912 6232  5428 6887
      truck_tonne      |  212  270   212  270   212  270
      industrial       | 1516 1924  1637 2078  1809 2296
      industrial_tonne |   71   90    71   90    71   90
      light_tractor    |  534  679   534  679   534  679
      heavy_tractor    |  611  776   611  776   611  776
      motor_cultivator |  267  340   267  340   267  340
      bus              | 4549 5772  4912 6232  5428 6887
      passenger        |   89  113    89  113    89  113
      trailer_tonne    |  212  270   212  270   212  270

  base_3:
    <<: *by_zone
    label: Category 3, base premium | Categoría 3.ª, prima base | Categoria 3, prémio base
    source: Cap. IV, 2.1
    rows: [{name: engine_cc, rising: yes, bands: ["<=75", ">75 <=150", ">150 <=350", ">350"]}]
    grid: |
      <=75       |  702  891   822 1043  1121 1422
      >75 <=150  |  840 1066   978 1242  1169 1484
      >150 <=350 | 1192 1513  1393 1768  1666 2115
      >350       | 1422 1805  1660 2107  1985 2518

  zones:
    label: Zone of each province | Zona de cada provincia | Zona de cada província
    source: Anexo 1
    unit: class
    rows: [{name: province, choices: as in the grid}]
    grid: |
      alava                  | 1
      albacete               | 1
      alicante               | 2
      almeria                | 1
      avila                  | 1
      badajoz                | 1
      mallorca               | 3
      baleares_other         | 1
      barcelona              | 3
      burgos                 | 1
      caceres                | 1
      cadiz                  | 2
      castellon_de_la_plana  | 2
      ciudad_real            | 1
      cordoba                | 1
      la_coruna              | 2
      cuenca                 | 1
      gerona                 | 2
      granada                | 1
      guadalajara            | 1
      guipuzcoa              | 3
      huelva                 | 1
      huesca                 | 1
      jaen                   | 1
      leon                   | 1
      lerida                 | 2
      logrono                | 1
      lugo                   | 1
      madrid                 | 3
      malaga                 | 2
      murcia                 | 2
      navarra                | 2
      orense                 | 1
      oviedo                 | 2
      palencia               | 1
      gran_canaria           | 2
      las_palmas_other       | 1
      pontevedra             | 1
      salamanca              | 1
      santa_cruz_de_tenerife | 1
      santander              | 2
      segovia                | 1
      sevilla                | 2
      soria                  | 1
      tarragona              | 2
      teruel                 | 1
      toledo                 | 1
      valencia               | 3
      valladolid             | 1
      vizcaya                | 3
      zamora                 | 1
      zaragoza               | 2
      ceuta                  | 1
      melilla                | 1

  models:
    label: Group of each model | Grupo de cada modelo | Grupo de cada modelo
    source: Anexo 2
    unit: class
    rows: [{name: model, choices: as in the grid}]
    grid: |
      citroen_2cv            | 2
      citroen_2cv_van        | 3
      dkw_van                | 5
      gogomobil              | 2
      ptv                    | 1
      renault_4hp            | 3
      renault_r4l            | 3
      renault_dauphine       | 4
      renault_ondine         | 4
      renault_gordini        | 4
      romeo_van              | 5
      santana_land_rover     | 5
      seat_600               | 3
      seat_600d              | 3
      seat_750               | 3
      seat_1400              | 5
      seat_1500              | 5
      velam_isetta           | 1
      voisin_biscuter        | 1
      ford_taunus_12m        | 4
      ford_taunus_17m        | 5
      mercedes_170           | 5
      mercedes_180           | 6
      mercedes_190           | 6
      mercedes_220           | 7
      mercedes_300           | 7
      mercedes_sl            | 7
      opel_kadett            | 4
      opel_rekord_15         | 5
      opel_rekord_17         | 5
      opel_kapitan           | 6
      porsche                | 7
      volkswagen_113         | 4
      volkswagen_1500        | 5
      citroen_ami_6          | 3
      citroen_11cv           | 4
      citroen_15cv           | 5
      citroen_id_19          | 6
      citroen_ds_19          | 6
      peugeot_202            | 4
      peugeot_203            | 4
      peugeot_403            | 5
      peugeot_404            | 5
      peugeot_404_injection  | 6
      renault_r3             | 3
      renault_r4s            | 3
      renault_r8             | 4
      renault_fregate        | 5
      renault_florida        | 5
      renault_caravelle      | 5
      renault_alpine         | 5
      simca_900              | 4
      simca_1000             | 4
      simca_1300             | 5
      simca_1500             | 5
      morris_850             | 3
      austin_850             | 3
      morris_oxford          | 4
      morris_1100            | 4
      ford_anglia            | 4
      ford_consul            | 5
      ford_zephyr            | 6
      hillman_minx           | 5
      mg_midget              | 5
      mg_1600                | 6
      rover_80               | 6
      sunbeam_80             | 6
      sunbeam_85             | 6
      vauxhall               | 6
      alfa_romeo_giulietta   | 6
      fiat_500               | 3
      fiat_850               | 4
      fiat_1100              | 4
      fiat_1300              | 5
      fiat_1500              | 5
      lancia_flavia          | 6
      lancia_flaminia        | 7
      saab_93                | 4
      volvo                  | 5

  car_groups:
    label: Group of other cars and small vans | Grupo de los demás turismos y furgonetas | Grupo dos restantes ligeiros e furgões
    source: Anexo 2, tabla general
    unit: class
    rows: [{name: power_hp, rising: yes, bands: as in the grid}]
    grid: |
      1..3   | 1
      4..5   | 2
      6..7   | 3
      8..11  | 4
      12..14 | 5
      15..17 | 6
      >=18   | 7

  light_truck_groups:
    label: Group of light trucks | Grupo de las camionetas | Grupo das camionetas
    source: Anexo 2, tabla general
    unit: class
    rows: [{name: power_hp, rising: yes, bands: as in the grid}]
    grid: |
      4..5   | 1
      6..7   | 2
      8..9   | 3
      10..11 | 4
      12..15 | 5
      16..18 | 6
      >=19   | 7

  professions:
    label: Correction for the driver's profession | Corrección por la profesión del conductor | Correção pela profissão do condutor
    source: Anexo 3, 1
    unit: percent
    rows: [{name: profession, choices: as in the grid}]
    grid: |
      i   | -5
      iia | 5
      iib | 5
      iii | 7.50
      iv  | 10

  uses_1:
    label: Correction for use, category 1 | Corrección por el uso, categoría 1.ª | Correção pela utilização, categoria 1
    source: Anexo 4, 1.ª categoría
    unit: percent
    rows: [{name: use, choices: as in the grid}]
    grid: |
      taxi_owner      | 40
      taxi_employees  | 80
      hire_no_meter   | 15
      driving_school  | 40
      self_drive_hire | 90
      antique         | -70
      microbus        | 30
      company         | 10
    marks: [{at: {use: [antique, microbus]}, status: doubtful, note: *merged}]

  uses_2:
    label: Correction for use, category 2 | Corrección por el uso, categoría 2.ª | Correção pela utilização, categoria 2
    source: Anexo 4, 2.ª categoría
    unit: percent
    rows: [{name: use, choices: as in the grid}]
    grid: |
      regular_line        | 10
      coach_hire          | 40
      third_party_tractor | 40
      fire_service        | -50
      crane               | 25
      fairground          | -50
    marks: [{at: {use: [coach_hire, third_party_tractor, fire_service, crane]}, status: doubtful, note: *merged}]

  uses_3:
    label: Correction for use, category 3 | Corrección por el uso, categoría 3.ª | Correção pela utilização, categoria 3
    source: Cap. IV, 3
    unit: percent
    rows: [{name: use, choices: as in the grid}]
    grid: |
      own_transport         | 40
      third_party_transport | 90

  loads:
    label: Correction for the load | Corrección por la carga | Correção pela carga
    source: Anexo 4, comunes
    unit: percent
    rows: [{name: cargo, choices: as in the grid}]
    grid: |
      produce_long                | 20
      bottled_drinks              | 15
      fish_medium                 | 25
      fish_long                   | 50
      tanker_fuel                 | 50
      tanker_oil                  | 10
      flammable                   | 30
      flammable_two_extinguishers | 20

  haulage:
    label: Correction for public haulage | Corrección por transporte público de mercancías | Correção por transporte público de mercadorias
    source: Anexo 4, comunes
    unit: percent
    rows: [{name: public_haulage, rising: yes, choices: as in the grid}]
    grid: |
      short    | 40
      national | 70

  scale_by_days:
    label: Share of the annual premium, up to 30 days | Parte de la prima anual, hasta 30 días | Parte do prémio anual, até 30 dias
    source: Regla 5
    unit: percent
    rows: [{name: days, label: Days | Días | Dias, rising: yes, resolution: 1, bands: as in the grid}]
    grid: |
      <=15   | 10
      16..30 | 20

  scale_by_months:
    label: Share of the annual premium, over 30 days | Parte de la prima anual, más de 30 días | Parte do prémio anual, mais de 30 dias
    source: Regla 5
    unit: percent
    rows: [{name: months, label: Months | Meses | Meses, rising: yes, bands: as in the grid}]
    grid: |
      <=2    | 30
      >2 <=3 | 40
      >3 <=4 | 50
      >4 <=5 | 60
      >5 <=7 | 70
      >7 <=9 | 80
      >9     | 100

  no_claims:
    label: No-claims bonus | Bonificación por no siniestro | Bónus por ausência de sinistros
    source: Regla 3.5
    unit: percent
    rows: [{name: clean_years, rising: yes, resolution: 1, bands: as in the grid}]
    grid: |
      2   | 10
      3   | 20
      >=4 | 30
