tables:
  groups:
    label: Limits and premium of each group, in tax units | Garantías y prima de cada grupo, en unidades tributarias | Garantias e prémio de cada grupo, em unidades tributárias
    source: Tarifa B
    rows:
      - name: group
        label: Group | Grupo | Grupo
        bands:
          1: 1. Private, up to 800 kg | 1. Particular, hasta 800 kg | 1. Particular, até 800 kg
          2: 2. Private, over 800 kg | 2. Particular, más de 800 kg | 2. Particular, mais de 800 kg
          3: 3. Motorhome | 3. Casa móvil | 3. Autocaravana
          4: 4. Driving school | 4. Autoescuela | 4. Escola de condução
          5: 5. Hire without driver | 5. Alquiler sin chofer | 5. Aluguer sem condutor
          6: 6. Taxi or hire with driver | 6. Taxi o alquiler con chofer | 6. Táxi ou aluguer com condutor
          7: 7. Goods, up to 2 t | 7. Carga, hasta 2 t | 7. Carga, até 2 t
          8: 8. Goods, over 2 up to 5 t | 8. Carga, más de 2 hasta 5 t | 8. Carga, mais de 2 até 5 t
          9: 9. Goods, over 5 up to 8 t | 9. Carga, más de 5 hasta 8 t | 9. Carga, mais de 5 até 8 t
          10: 10. Goods, over 8 up to 12 t | 10. Carga, más de 8 hasta 12 t | 10. Carga, mais de 8 até 12 t
          11: 11. Goods, over 12 t | 11. Carga, más de 12 t | 11. Carga, mais de 12 t
          12: 12. Urban bus | 12. Autobús urbano | 12. Autocarro urbano
          13: 13. Suburban bus | 13. Autobús suburbano | 13. Autocarro suburbano
          14: 14. Interurban bus | 14. Autobús interurbano | 14. Autocarro interurbano
          15: 15. Urban minibus | 15. Minibús urbano | 15. Miniautocarro urbano
          16: 16. Suburban minibus | 16. Minibús suburbano | 16. Miniautocarro suburbano
          17: 17. Interurban minibus | 17. Minibús interurbano | 17. Miniautocarro interurbano
          18: 18. Long-distance routes | 18. Rutas foráneas | 18. Rotas de longo curso
          19: 19. Four-wheel drive | 19. Rústico de doble tracción | 19. Todo-o-terreno
          20: 20. Motorcycle | 20. Motocicleta | 20. Motociclo
          21: 21. Motor tricycle | 21. Motocarro | 21. Triciclo a motor
          22: 22. Drawn by a person or animal | 22. Tracción de sangre | 22. Tração humana ou animal
          23: 23. Other mobile machines | 23. Otras máquinas móviles | 23. Outras máquinas móveis
    columns:
      - name: column
        label: Figure | Concepto | Rubrica
        choices:
          property: Limit for property | Garantía por cosas | Garantia por coisas
          persons: Limit for persons | Garantía por personas | Garantia por pessoas
          premium: Premium | Prima | Prémio
    grid: |
      1  | 333.00 417.00  5.50
      2  | 333.00 417.00  6.50
      3  | 333.00 417.00  6.50
      4  | 375.00 552.00  7.50
      5  | 375.00 552.00 17.00
      6  | 375.00 552.00 19.00
      7  | 312.50 417.00  7.50
      8  | 365.00 552.00 14.00
      9  | 385.00 573.00 14.00
      10 | 432.00 729.00 18.00
      11 | 432.00 729.00 18.00
      12 | 250.00 469.00 19.00
      13 | 250.00 469.00 19.00
      14 | 333.00 625.00 43.00
      15 | 250.00 469.00 12.50
      16 | 250.00 469.00 12.50
      17 | 417.00 625.00 28.00
      18 | 312.00 469.00 12.50
      19 | 312.00 469.00 12.50
      20 | 333.00 417.00  2.50
      21 | 312.00 417.00  3.50
      22 |  35.00  62.50  2.00
      23 | 333.00 417.00  5.00

  extra_tonne:
    label: Each tonne or part of one over 12 | Por tonelada o fracción por encima de 12 | Por tonelada ou fração acima de 12
    source: Tarifa B, grupo 11
    grid: |
      0.75

  weight_groups:
    label: Group of a private vehicle, by weight | Grupo de un particular, por peso | Grupo de um particular, pelo peso
    source: Tarifa B, grupos 1 y 2
    unit: class
    rows: [{name: weight_kg, bands: ["<=800", ">800"]}]
    grid: |
      <=800 | 1
      >800  | 2

  use_groups:
    label: Group of a private vehicle, by use | Grupo de un particular, por uso | Grupo de um particular, pela utilização
    source: Tarifa B, grupos 3 a 6
    unit: class
    rows: [{name: use, choices: [motorhome, driving_school, self_drive_hire, taxi]}]
    grid: |
      motorhome       | 3
      driving_school  | 4
      self_drive_hire | 5
      taxi            | 6

  cargo_groups:
    label: Group of a goods vehicle | Grupo de un vehículo de carga | Grupo de um veículo de carga
    source: Tarifa B, grupos 7 a 11
    unit: class
    rows:
      - name: tonnes
        label: Capacity in tonnes | Capacidad en toneladas | Capacidade em toneladas
        bands: ["<=2", ">2 <=5", ">5 <=8", ">8 <=12", ">12"]
    grid: |
      <=2     | 7
      >2 <=5  | 8
      >5 <=8  | 9
      >8 <=12 | 10
      >12     | 11

  route_groups:
    label: Group of a bus or minibus | Grupo de un autobús o minibús | Grupo de um autocarro ou miniautocarro
    source: Tarifa B, grupos 12 a 17
    unit: class
    rows: [{name: category, choices: [bus, minibus]}]
    columns: [{name: route, choices: [urban, suburban, interurban]}]
    grid: |
      bus     | 12 13 14
      minibus | 15 16 17

  off_road_groups:
    label: Group of a four-wheel drive | Grupo de un rústico de doble tracción | Grupo de um todo-o-terreno
    source: Tarifa B, grupo 19
    unit: class
    rows: [{name: passengers, bands: ["<=15"]}]
    grid: |
      <=15 | 19

  other_groups:
    label: Group of the other vehicles | Grupo de los demás vehículos | Grupo dos restantes veículos
    source: Tarifa B, grupos 18 a 23
    unit: class
    rows: [{name: category, choices: [long_distance, motorcycle, motor_tricycle, animal_drawn, machine]}]
    grid: |
      long_distance  | 18
      motorcycle     | 20
      motor_tricycle | 21
      animal_drawn   | 22
      machine        | 23

  claims_scale:
    label: Surcharge for paid claims | Recargo por siniestros indemnizados | Agravamento por sinistros indemnizados
    source: Cláusula octava
    unit: percent
    rows: [{name: paid_claims, rising: yes, resolution: 1, bands: [1, 2, 3..5]}]
    grid: |
      1    | 10
      2    | 20
      3..5 | 50
