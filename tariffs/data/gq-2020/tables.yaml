shared:
  - &period
    name: period
    label: Period | Periodo | Período
    choices:
      month: Monthly | Mensual | Mensal
      year: Annual | Anual | Anual
  - &power_row
    name: power_row
    label: Fiscal power (petrol / diesel) | Fuerza fiscal (gasolina / diésel) | Potência fiscal (gasolina / gasóleo)
    rising: yes
    bands:
      1: Up to 2 CV | Hasta 2 CV | Até 2 CV
      2: 3–6 / 2–4 CV
      3: 7–10 / 5–7 CV
      4: 11–14 / 8–10 CV
      5: 15–23 / 11–16 CV
      6: 24+ / 17+ CV
  - &power {name: power_cv, rising: yes, bands: ["<=2", 3..6, 7..10, 11..14, 15..23, ">=24"]}
  - &fuel
    name: fuel
    choices:
      petrol,gas,hybrid: Petrol | Gasolina | Gasolina
      diesel: Diesel | Diésel | Gasóleo
  - &trailer
    name: trailer
    label: Trailer | Remolque | Reboque
    rising: yes
    choices:
      no: Without trailer | Sin remolque | Sem reboque
      yes: With trailer | Con remolque | Com reboque
  - &controls
    name: dual_controls
    label: Controls | Mandos | Comandos
    rising: yes
    choices:
      yes: With dual controls | Con doble pedal | Com comandos duplos
      no: Without dual controls | Sin doble pedal | Sem comandos duplos
  - &kind {name: kind, rising: yes, choices: [moped, up_to_125cc, scooter, 2cv, 3cv, 4cv, 5cv, 6cv, 7cv_plus]}
  - &workshop {name: workshop, choices: [repair_only, other]}
  - &twelve_months {relation: year = 12 * month, tolerance: 12}
  - &by_the_year A twelfth of the annual figure proves it. | La doceava parte de la cifra anual lo demuestra. | Um duodécimo do valor anual comprova-o.
  - &by_the_month Twelve times the monthly figure proves it. | Doce veces la cifra mensual lo demuestra. | Doze vezes o valor mensal comprova-o.
  - &range The decree prints a range, whose lower end is the floor. | El decreto imprime un intervalo, cuyo extremo inferior es el mínimo. | O decreto indica um intervalo, cujo limite inferior é o mínimo.
  - &off_course It breaks the progression of its column. | Rompe la progresión de su columna. | Quebra a progressão da sua coluna.

tables:
  petrol_rows:
    label: Row for a petrol engine | Fila para un motor de gasolina | Linha para um motor a gasolina
    source: Anexo, primera columna de fuerza fiscal
    unit: class
    rows: [*power]
    grid: |
      <=2    | 1
      3..6   | 2
      7..10  | 3
      11..14 | 4
      15..23 | 5
      >=24   | 6

  diesel_rows:
    label: Row for a diesel engine | Fila para un motor diésel | Linha para um motor a gasóleo
    source: Anexo, segunda columna de fuerza fiscal
    unit: class
    rows: [{name: power_cv, rising: yes, bands: ["<=1", 2..4, 5..7, 8..10, 11..16, ">=17"]}]
    grid: |
      <=1    | 1
      2..4   | 2
      5..7   | 3
      8..10  | 4
      11..16 | 5
      >=17   | 6

  category_1:
    <<: *twelve_months
    label: Category 1. Private and business cars | Categoría 1. Uso personal y profesional | Categoria 1. Uso pessoal e profissional
    source: Anexo, categoría 1
    rows: [*power_row]
    columns: [*fuel, *trailer, *period]
    grid: |
      1 |  6338  76056   7050  84600    6338  76056   7050  84600
      2 |  7059  84708   7507  90090    7059  84708   7507  90090
      3 |  7507  90084   7999  95988    7507  90084   7999  95988
      4 |  8988 107856  10134 121608    8988 107856  10134 121608
      5 | 12650 151800  11482 137784   12650 151800  11482 137784
      6 | 13226 158715  14392 172704   13226 158715  14392 172704
    marks:
      - at: {power_row: 5, trailer: yes}
        status: doubtful
        note: It costs less with a trailer than without. | Cuesta menos con remolque que sin él. | Custa menos com reboque do que sem ele.

  category_2:
    <<: *twelve_months
    label: Category 2. Own goods | Categoría 2. Mercancías propias | Categoria 2. Mercadorias próprias
    source: Anexo, categoría 2
    rows: [*power_row]
    columns: [*fuel, *trailer, *period]
    grid: |
      1 |  7050  84600   8821 105855    7050  84600   8821 105855
      2 |  7957  95490   9561 114738    7957  95490   9561 114738
      3 |  8371 100462  10575 126900    8371 100462  10575 126900
      4 | 10465 125580  12558 150696   10465 125580  12558 150696
      5 | 13081 156973  15697 188364   13081 156973  15697 188364
      6 | 15697 188364  18837 226044   15697 188364  18837 226044

  category_3:
    <<: *twelve_months
    label: Category 3. Public carriage of goods | Categoría 3. Transporte público de mercancías | Categoria 3. Transporte público de mercadorias
    source: Anexo, categoría 3
    rows: [*power_row]
    columns: [*fuel, *trailer, *period]
    grid: |
      1 | 18506 222072  19828 237937   18506 222072  19828 237937
      2 | 19986 239841  22031 264365   19986 239841  22031 264365
      3 | 21585 259028  23089 277065   21585 259028  23089 277065
      4 | 23528 282340  25115 301387   23528 282340  25115 301387
      5 | 25881 310575  27627 331526   25881 310575  27627 331526
      6 | 28469 341633  30390 364680   28469 341633  30390 364680
    marks:
      - at: {power_row: 3, fuel: "petrol,gas,hybrid", trailer: no, period: year}
        status: corrected
        printed: 159028
        note: The diesel column and twelve times the monthly figure prove it. | La columna de diésel y doce veces la cifra mensual lo demuestran. | A coluna do gasóleo e doze vezes o valor mensal comprovam-no.

  category_3_rti:
    <<: *twelve_months
    label: Category 3. Supplement for third parties' fire claims (RTI) | Categoría 3. Sobreprima por recurso de incendios a terceros (RTI) | Categoria 3. Sobreprémio por incêndio causado a terceiros (RTI)
    source: Anexo, categoría 3, columna RTI
    rows: [*power_row]
    columns: [*period]
    grid: |
      1 | 1462 17550
      2 | 1462 17550
      3 | 1462 17550
      4 | 2025 24300
      5 | 2475 29700
      6 | 3037 36450

  category_4a:
    <<: *twelve_months
    label: Category 4A. Taxis | Categoría 4A. Taxis | Categoria 4A. Táxis
    source: Anexo, categoría 4A
    rows: [{name: seats, rising: yes, bands: [2, 3, 4, 5, 6, 7, 8]}]
    columns: [*power_row, *period]
    grid: |
      2 |  7050  84600  10575 126900  10397 124763  16125 193500  21103 253238  23747 284963
      3 |  8813 105750  12338 148050  10397 124763  16125 193500  21103 253238  23747 284963
      4 | 10575 126900  14541 174488  12159 145913  16125 193500  21103 253238  23747 284963
      5 | 14541 174488  14541 174488  15713 188550  19209 230513  24188 290250  26831 321975
      6 | 16125 193500  16125 193500  16125 193500  21413 256950  26831 321975  30319 363825
      7 | 18769 225225  18769 225225  18769 225225  23175 278100  27844 334125  31285 375425
      8 | 20531 246375  20531 246375  20531 246375  26700 320400  31238 374850  33881 406575
    marks:
      - at: {seats: [2, 3, 4], power_row: 2}
        status: doubtful
        note: The heading is garbled, and this band costs more than the next. | El encabezado es confuso, y este tramo cuesta más que el siguiente. | O cabeçalho é confuso, e este escalão custa mais do que o seguinte.
      - at: {seats: [5, 6, 7, 8], power_row: 2}
        status: doubtful
        printed: —
        note: The cell is blank in the decree, and takes the first band's figure. | La casilla está en blanco en el decreto, y toma la cifra del primer tramo. | A célula está em branco no decreto, e toma o valor do primeiro escalão.

  category_4b:
    <<: *twelve_months
    label: Category 4B. Buses and coaches | Categoría 4B. Autobuses y autocares | Categoria 4B. Autocarros
    source: Anexo, categoría 4B
    rows:
      - name: seats
        rising: yes
        bands: [9..19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40]
    columns:
      - <<: *power_row
        bands: {3: 7–10 / 5–7 CV, 4: 11–14 / 8–10 CV, 5: 15–23 / 11–16 CV, 6: 24+ / 17+ CV}
      - *period
    grid: |
      9..19 | 28991 347895  32470 389642  39646 475754  28991 347895
      20    | 29513 354157  33055 396656  40360 484317  29513 354157
      21    | 30044 360532  33650 403796  41086 493034  30044 360532
      22    | 30585 367022  34255 411064  41826 501909  30585 367022
      23    | 31136 373628  34887 418643  42579 510944  31136 373628
      24    | 31696 380354  35500 425995  43345 520141  31696 380354
      25    | 32267 387200  36139 433663  44125 529503  32267 387200
      26    | 32847 394169  36789 441470  44920 539034  32847 394169
      27    | 33439 401264  37451 449416  45728 548737  33439 401264
      28    | 34041 408487  38125 457505  46551 558614  34041 408487
      29    | 34653 415840  38812 465740  47389 568670  34653 415840
      30    | 35277 423325  39510 474124  48242 578905  35277 423325
      31    | 35912 430944  40222 482658  48360 580325  35912 430944
      32    | 36558 438701  40946 491346  49995 599934  36558 438701
      33    | 37217 446598  41683 500190  50894 610732  37217 446598
      34    | 37886 454637  42433 509194  51810 621725  37886 454637
      35    | 38568 462821  43197 518359  52743 632916  38568 462821
      36    | 39263 471151  43974 527690  53692 644309  39263 471151
      37    | 39969 479632  44766 537188  54659 655907  39969 479632
      38    | 40689 488265  45571 546857  55643 667713  40689 488265
      39    | 41421 497054  46392 556700  56644 679731  41421 497054
      40    | 42167 506002  47227 566721  57664 691967  42167 506002
    marks:
      - {at: {seats: 20, power_row: 4, period: month}, status: corrected, printed: 33005, note: *by_the_year}
      - {at: {seats: 21, power_row: 5, period: month}, status: corrected, printed: 41360, note: *by_the_year}
      - {at: {seats: 30, power_row: 3, period: month}, status: corrected, printed: 35912, note: *by_the_year}
      - {at: {seats: 35, power_row: 4, period: month}, status: corrected, printed: 43974, note: *by_the_year}
      - at: {seats: 33, power_row: 3, period: year}
        status: corrected
        printed: 446446 / 598
        note: The last column and twelve times the monthly figure prove it. | La última columna y doce veces la cifra mensual lo demuestran. | A última coluna e doze vezes o valor mensal comprovam-no.
      - {at: {seats: 23, power_row: 4}, status: doubtful, note: *off_course}
      - {at: {seats: 31, power_row: 5}, status: doubtful, note: *off_course}
      - at: {power_row: 6}
        status: doubtful
        note: The most powerful band repeats the figures of the least powerful. | El tramo de más potencia repite las cifras del de menos. | O escalão mais potente repete os valores do menos potente.

  category_4c:
    <<: *twelve_months
    label: Category 4C. School or staff transport | Categoría 4C. Transporte escolar o de personal | Categoria 4C. Transporte escolar ou de pessoal
    source: Anexo, categoría 4C
    rows: [*power_row]
    columns: [*period]
    grid: |
      1 |  9694 116325
      2 | 11897 142763
      3 | 13659 163913
      4 | 22031 264375
      5 | 23794 285525
      6 | 28200 338400

  category_4c_passengers:
    <<: *twelve_months
    label: Category 4C. Supplement for extra passengers | Categoría 4C. Sobreprima por pasajeros adicionales | Categoria 4C. Sobreprémio por passageiros adicionais
    source: Anexo, categoría 4C, sobreprima
    rows:
      - <<: *power_row
        bands:
          1..3: Up to 10 / 7 CV | Hasta 10 / 7 CV | Até 10 / 7 CV
          4..6: 11+ / 8+ CV
    columns:
      - name: extra_passengers_undetermined
        label: Basis | Base | Base
        choices:
          no: For each passenger | Por pasajero | Por passageiro
          yes: For the vehicle | Por vehículo | Por veículo
      - *period
    grid: |
      1..3 | 2500 30000   6500  78000
      4..6 | 6032 72390  11149 133785

  category_5a:
    <<: *twelve_months
    label: Category 5A. Two and three wheels, own use | Categoría 5A. Dos y tres ruedas, uso propio | Categoria 5A. Duas e três rodas, uso próprio
    source: Anexo, categoría 5A
    rows: [*kind]
    columns: [*period]
    grid: |
      moped       |    0     0
      up_to_125cc |  881 10575
      scooter     | 1321 15863
      2cv         | 1498 17978
      3cv         | 1894 22736
      4cv         | 2557 30668
      5cv         | 3084 37013
      6cv         |  881 10575
      7cv_plus    | 1498 17978
    marks:
      - {at: {kind: 3cv, period: month}, printed: 1894 a 2335, note: *range}
      - {at: {kind: 3cv, period: year}, printed: 22736 a 28024, note: *range}
      - {at: {kind: 4cv, period: month}, printed: 2557 a 2776, note: *range}
      - {at: {kind: 4cv, period: year}, printed: 30668 a 33311, note: *range}
      - {at: {kind: 6cv, period: month}, printed: 881 a 1322}
      - {at: {kind: 6cv, period: year}, printed: 10575 a 15863}
      - at: {kind: [6cv, 7cv_plus]}
        status: doubtful
        note: It costs less than a motorcycle of 5 CV. | Cuesta menos que una motocicleta de 5 CV. | Custa menos do que um motociclo de 5 CV.

  category_5b:
    <<: *twelve_months
    label: Category 5B. Two and three wheels, for hire | Categoría 5B. Dos y tres ruedas, transporte de pago | Categoria 5B. Duas e três rodas, transporte pago
    source: Anexo, categoría 5B
    rows: [*kind]
    columns: [*period]
    grid: |
      moped       |  793  9518
      up_to_125cc | 1058 12690
      scooter     | 1498 17978
      2cv         | 1674 20093
      3cv         | 2159 25909
      4cv         | 2335 28024
      5cv         | 2820 33599
      6cv         | 3316 38599
      7cv_plus    | 3525 42300
    marks:
      - {at: {kind: moped, period: year}, status: corrected, printed: 90518, note: *by_the_month}
      - at: {kind: [5cv, 6cv]}
        status: doubtful
        note: The monthly and annual figures disagree. | Las cifras mensual y anual no concuerdan. | Os valores mensal e anual não coincidem.

  category_6a:
    <<: *twelve_months
    label: Category 6A. Garages, four wheels | Categoría 6A. Talleres, cuatro ruedas | Categoria 6A. Oficinas, quatro rodas
    source: Anexo, categoría 6A
    rows: [{name: places, rising: yes, bands: [1, 2, 3, 4]}]
    columns: [*period]
    grid: |
      1 | 14921 179052
      2 | 22382 268581
      3 | 29842 358109
      4 | 37303 447637

  category_6a_extra:
    <<: *twelve_months
    label: Category 6A. Each further place | Categoría 6A. Por plaza suplementaria | Categoria 6A. Por lugar suplementar
    source: Anexo, categoría 6A, plaza suplementaria
    columns: [*period]
    grid: |
      7055 84660
    marks:
      - at: {period: month}
        printed: —
        note: Only the annual figure is printed. This is a twelfth of it. | Solo se imprime la cifra anual. Esta es su doceava parte. | Só o valor anual está impresso. Este é o seu duodécimo.

  category_6b:
    <<: *twelve_months
    label: Category 6B. Garages, two wheels | Categoría 6B. Talleres, dos ruedas | Categoria 6B. Oficinas, duas rodas
    source: Anexo, categoría 6B
    rows: [{name: places, rising: yes, bands: [1, 2, 3]}]
    columns: [*workshop, *period]
    grid: |
      1 | 2368 28419   5684  68211
      2 | 3553 42631   8526 102317
      3 | 4737 56841  11369 136423

  category_6b_extra:
    <<: *twelve_months
    label: Category 6B. Each further place | Categoría 6B. Por plaza suplementaria | Categoria 6B. Por lugar suplementar
    source: Anexo, categoría 6B, plaza suplementaria
    columns: [*workshop, *period]
    grid: |
      1184 14209   2842 34103

  category_7_1:
    <<: *twelve_months
    label: Category 7.1. Driving schools | Categoría 7.1. Autoescuelas | Categoria 7.1. Escolas de condução
    source: Anexo, categoría 7.1
    rows: [{<<: *power, printed: {7..10: 7..14}}]
    columns: [*controls, *period]
    grid: |
      <=2    |  5464  65565   6609  79313
      3..6   |  6627  79524   7820  93840
      7..10  |  7358  88301   8901 106808
      11..14 |  9694 116325  11500 138004
      15..23 | 12338 148050  14629 175545
      >=24   | 14574 174884  17273 207270
    marks:
      - {at: {power_cv: 3..6, dual_controls: no, period: year}, status: corrected, printed: 10463, note: *by_the_month}

  category_7_2:
    <<: *twelve_months
    label: Categories 7.2, 7.3 and 7.4. Driving schools | Categorías 7.2, 7.3 y 7.4. Autoescuelas | Categorias 7.2, 7.3 e 7.4. Escolas de condução
    source: Anexo, categoría 7.2, 3 y 4
    rows: [*power]
    columns: [*controls, *period]
    grid: |
      <=2    |  6169  74025   7050  84600
      3..6   |  7491  89888   9694 116325
      7..10  |  8813 105750  10134 121613
      11..14 | 12604 151245  15422 185063
      15..23 | 15554 186649  18683 224190
      >=24   | 18506 222075  22913 274950

  category_7_moto:
    <<: *twelve_months
    label: Category 7. Driving schools, two wheels | Categoría 7. Autoescuelas, dos ruedas | Categoria 7. Escolas de condução, duas rodas
    source: Anexo, categoría 7, dos ruedas
    rows:
      - name: engine_cc
        rising: yes
        bands: ["<=50", 51..125, 126..175, 176..250, 251..350, 351..500, 501..625, ">625"]
        printed: {"<=50": "<50"}
    columns: [*period]
    grid: |
      <=50     | 1278 15334
      51..125  | 1763 21150
      126..175 | 2820 33840
      176..250 | 3618 43414
      251..350 | 3878 46530
      351..500 | 4450 53404
      501..625 | 4847 58163
      >625     | 5376 64508

  category_7_scooter:
    <<: *twelve_months
    label: Category 7. Driving schools, scooters | Categoría 7. Autoescuelas, Vespas | Categoria 7. Escolas de condução, Vespas
    source: Anexo, categoría 7, dos ruedas, fila Vespas
    columns: [*period]
    grid: |
      2468 29610

  category_8:
    <<: *twelve_months
    label: Category 8. Hire vehicles | Categoría 8. Vehículos de alquiler | Categoria 8. Veículos de aluguer
    source: Anexo, categoría 8
    rows: [*power]
    columns: [{name: body, rising: yes, choices: [car, light_goods, heavy_goods]}, *period]
    grid: |
      <=2    |  7270  87244   8372 100463  13219 158625
      3..6   |  8813 105750  10134 121613  16303 195638
      7..10  | 10134 121613  11456 137475  18506 222075
      11..14 | 12778 153338  16744 200925  27319 327825
      15..23 | 16302 195629  20709 248513  34369 412425
      >=24   | 19211 230535  23970 287640  40097 481163

  category_9:
    <<: *twelve_months
    label: Category 9. Construction machinery | Categoría 9. Unidades móviles de obra | Categoria 9. Máquinas de obras
    source: Anexo, categoría 9
    rows: [*power_row]
    columns: [{name: unit, choices: [port_handling, other]}, *trailer, *period]
    grid: |
      1 |  783  9400   940 11280    490  5875   539  6463
      2 |  891 10693  1175 14100    548  6580   656  7873
      3 | 1105 13263  1327 15921    641  7696   793  9518
      4 | 1457 17488  2056 24675    930 11163  1116 13395
      5 | 1857 22288  2497 29963   1131 13571  1376 16509
      6 | 2174 26090  2898 34780   1332 15980  1606 19270
    marks:
      - {at: {power_row: 1, unit: other, trailer: yes, period: month}, status: corrected, printed: 539656, note: *by_the_year}

  category_10:
    <<: *twelve_months
    label: Category 10. Special vehicles | Categoría 10. Vehículos especiales | Categoria 10. Veículos especiais
    source: Anexo, categoría 10
    rows: [*power_row]
    columns: [*trailer, *period]
    grid: |
      1 |  6618  79418   8680 104164
      2 |  7535  90416   7719  92627
      3 |  8284  99405   8504 102049
      4 | 11950 143397  12382 148579
      5 | 14541 174488  14585 175016
      6 | 16303 195638  16744 200925
    marks:
      - at: {power_row: 1, trailer: yes}
        status: doubtful
        note: It costs more than the next two rows. | Cuesta más que las dos filas siguientes. | Custa mais do que as duas linhas seguintes.
