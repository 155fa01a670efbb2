shared:
  - &minimum_premium Minimum premium | Prima mínima | Prémio mínimo
  - &further_places Further places | Plazas suplementarias | Lugares suplementares
  - &by_fuel [1, 2, 3, 4a, 4b, 4c, 9, 10]

steps:
  annual_only:
    refusal: invalid
    when: not trial_plate and not annual
    field: until
    label: Cover lasts one year, except with a trial plate. Leave the last day empty. | La cobertura dura un año, salvo con matrícula de prueba. Deje vacío el último día. | A cobertura dura um ano, salvo com matrícula de ensaio. Deixe o último dia em branco.
    source: Art. 9 a
    reading: term
  trial_plate_term:
    refusal: invalid
    when: trial_plate and months > 3
    field: until
    label: A trial plate is covered for three months at most. Give a last day within them. | Una matrícula de prueba se cubre tres meses como máximo. Indique un último día dentro de ellos. | Uma matrícula de ensaio é coberta por três meses no máximo. Indique um último dia dentro desse prazo.
    source: Art. 9 b
    reading: term
  period:
    value: if(trial_plate, "month", "year")
    hidden: yes
    label: Column of the table | Columna de la tabla | Coluna da tabela
    source: Art. 9
  power_row:
    value: if(fuel = "diesel", table("diesel_rows"), table("petrol_rows"))
    categories: *by_fuel
    label: Power band | Tramo de fuerza fiscal | Escalão de potência
    source: Anexo, columnas de fuerza fiscal
    reading: power_bands
  rated_as_petrol:
    warning: gas_and_hybrids
    when: fuel in ("gas", "hybrid")
    categories: *by_fuel
    source: Art. 7

  premium_1:
    base: table("category_1")
    categories: [1]
    label: *minimum_premium
    source: Anexo, categoría 1
  premium_2:
    base: table("category_2")
    categories: [2]
    label: *minimum_premium
    source: Anexo, categoría 2
  premium_3:
    base: table("category_3")
    categories: [3]
    label: *minimum_premium
    source: Anexo, categoría 3
  third_party_fire:
    base: table("category_3_rti")
    when: dangerous_goods
    categories: [3]
    label: Supplement for dangerous goods (RTI) | Sobreprima por mercancías peligrosas (RTI) | Sobreprémio por mercadorias perigosas (RTI)
    source: Anexo, categoría 3, columna RTI
  premium_4a:
    base: table("category_4a")
    categories: [4a]
    label: *minimum_premium
    source: Anexo, categoría 4A
    reading: taxis
  premium_4b:
    base: table("category_4b")
    categories: [4b]
    label: *minimum_premium
    source: Anexo, categoría 4B
    reading: buses
  premium_4c:
    base: table("category_4c")
    categories: [4c]
    label: *minimum_premium
    source: Anexo, categoría 4C
  passengers_4c:
    base: if(extra_passengers_undetermined, 1, extra_passengers) * table("category_4c_passengers")
    when: extra_passengers_undetermined or extra_passengers > 0
    categories: [4c]
    label: Supplement for extra passengers | Sobreprima por pasajeros adicionales | Sobreprémio por passageiros adicionais
    source: Anexo, categoría 4C, sobreprima
    reading: extra_passengers
  premium_5a:
    base: table("category_5a")
    categories: [5a]
    label: *minimum_premium
    source: Anexo, categoría 5A
    reading: ranges
  premium_5b:
    base: table("category_5b")
    categories: [5b]
    label: *minimum_premium
    source: Anexo, categoría 5B
  premium_6a:
    base: table("category_6a", places = min(places, 4))
    categories: [6a]
    label: *minimum_premium
    source: Anexo, categoría 6A
    reading: places
  further_places_6a:
    base: (places - 4) * table("category_6a_extra")
    when: places > 4
    categories: [6a]
    label: *further_places
    source: Anexo, categoría 6A, plaza suplementaria
  premium_6b:
    base: table("category_6b", places = min(places, 3))
    categories: [6b]
    label: *minimum_premium
    source: Anexo, categoría 6B
    reading: places
  further_places_6b:
    base: (places - 3) * table("category_6b_extra")
    when: places > 3
    categories: [6b]
    label: *further_places
    source: Anexo, categoría 6B, plaza suplementaria
  premium_7_1:
    base: table("category_7_1")
    categories: [7-1]
    label: *minimum_premium
    source: Anexo, categoría 7.1
    reading: driving_schools
  premium_7_2:
    base: table("category_7_2")
    categories: [7-2]
    label: *minimum_premium
    source: Anexo, categoría 7.2, 3 y 4
  premium_7_moto:
    base: if(scooter, table("category_7_scooter"), table("category_7_moto"))
    categories: [7-moto]
    label: *minimum_premium
    source: Anexo, categoría 7, dos ruedas
    reading: driving_schools
  premium_8:
    base: table("category_8")
    categories: [8]
    label: *minimum_premium
    source: Anexo, categoría 8
  premium_9:
    base: table("category_9")
    categories: [9]
    label: *minimum_premium
    source: Anexo, categoría 9
  premium_10:
    base: table("category_10")
    categories: [10]
    label: *minimum_premium
    source: Anexo, categoría 10

  eight_seats:
    warning: eight_seats
    when: seats = 8
    categories: [4a]
    source: Art. 2, categoría IV
  unheaded_columns:
    warning: light_goods
    when: body = "light_goods"
    categories: [8]
    source: Anexo, categoría 8
  unpaired_fuel:
    warning: machinery
    when: if(unit = "port_handling", fuel = "diesel", fuel <> "diesel")
    categories: [9]
    source: Anexo, categoría 9
  months_begun:
    coefficient: months
    when: trial_plate
    label: Months begun, with a trial plate | Meses iniciados, con matrícula de prueba | Meses iniciados, com matrícula de ensaio
    source: Art. 9 b
    reading: term
