shared:
  - &capacity {name: passengers, bands: ["<=150", 151..300, ">300"]}
  - &age {name: age_years, rising: yes, bands: ["<=33", 34..47, ">47"]}
  - &tonnage {name: gross_tonnage, bands: ["<=1500", ">1500 <=3000", ">3000"]}
  - &cheaper It adds less than the level below it. | Recarga menos que el nivel anterior. | Agrava menos do que o nível anterior.

tables:
  passenger_base:
    label: Passengers, base premium | Pasajeros, prima base | Passageiros, prémio base
    source: Anexo, danos aos passageiros
    grid: |
      1172244

  passenger_age:
    label: Passengers, surcharge for age | Pasajeros, recargo por edad | Passageiros, sobreprémio pela idade
    source: Art. 7.º, n.º 1, e anexo
    unit: percent
    rows: [{name: age_years, rising: yes, bands: ["<=19", 20..33, 34..47, ">47"]}]
    grid: |
      <=19   | 0
      20..33 | 2.50
      34..47 | 0.40
      >47    | 9.10
    marks: [{at: {age_years: 34..47}, status: doubtful, note: *cheaper}]

  passenger_capacity:
    label: Passengers, surcharge for capacity | Pasajeros, recargo por capacidad | Passageiros, sobreprémio pela lotação
    source: Art. 7.º, n.º 1, e anexo
    unit: percent
    rows: [{<<: *capacity, rising: yes}]
    grid: |
      <=150    | 0
      151..300 | 1.10
      >300     | 0.24
    marks: [{at: {passengers: ">300"}, status: doubtful, note: *cheaper}]

  passenger_length:
    label: Passengers, surcharge for length | Pasajeros, recargo por eslora | Passageiros, sobreprémio pelo comprimento
    source: Art. 7.º, n.º 1, e anexo
    unit: percent
    rows: [{name: length_m, rising: yes, bands: ["<=35", ">35 <=50", ">50 <=65", ">65"]}]
    grid: |
      <=35     | 0
      >35 <=50 | 0.015
      >50 <=65 | 0.003
      >65      | 0.018
    marks: [{at: {length_m: ">50 <=65"}, status: doubtful, note: *cheaper}]

  baggage_capital:
    label: Baggage, insured capital | Equipaje, capital asegurado | Bagagem, capital seguro
    source: Anexo, danos à bagagem
    columns: [{<<: *capacity, rising: yes}]
    grid: |
      10000000 15000000 25000000

  baggage_rate:
    label: Baggage, rate on the capital | Equipaje, tasa sobre el capital | Bagagem, taxa sobre o capital
    source: Anexo, danos à bagagem
    unit: percent
    rows: [*age]
    columns: [*capacity]
    grid: |
      <=33   | 1.60 1.55 1.50
      34..47 | 1.65 1.60 1.55
      >47    | 1.73 1.68 1.63

  cargo_capital:
    label: Cargo, insured capital | Carga, capital asegurado | Carga, capital seguro
    source: Anexo, danos à carga
    columns: [{<<: *tonnage, rising: yes}]
    grid: |
      50000000 60000000 70000000

  cargo_rate:
    label: Cargo, rate on the capital | Carga, tasa sobre el capital | Carga, taxa sobre o capital
    source: Anexo, danos à carga
    unit: percent
    rows: [*age]
    columns: [*tonnage]
    grid: |
      <=33   | 1.60 1.55 1.50
      34..47 | 1.65 1.60 1.55
      >47    | 1.73 1.68 1.63

  environment_capital:
    label: Environment, insured capital | Medio ambiente, capital asegurado | Ambiente, capital seguro
    source: Anexo, danos ambientais, nota
    grid: |
      30000000

  environment_rate:
    label: Environment, rate on the capital | Medio ambiente, tasa sobre el capital | Ambiente, taxa sobre o capital
    source: Anexo, danos ambientais
    unit: percent
    rows:
      - {name: product, choices: [dark, clean, lpg]}
      - {name: gross_tonnage, rising: yes, bands: ["<=1000", ">1000 <=1500", ">1500"], printed: {"<=1000": "<1000"}}
    columns: [{name: age_years, rising: yes, bands: ["<=15", 16..40, ">40"], printed: {"<=15": "<15"}}]
    grid: |
      dark  | <=1000       | 2.50 3.00 3.80
      dark  | >1000 <=1500 | 3.00 3.50 4.30
      dark  | >1500        | 3.80 4.30 5.10
      clean | <=1000       | 2.00 2.50 3.30
      clean | >1000 <=1500 | 2.50 3.00 3.80
      clean | >1500        | 3.30 3.80 4.60
      lpg   | <=1000       | 1.50 2.00 2.80
      lpg   | >1000 <=1500 | 2.00 2.50 3.30
      lpg   | >1500        | 2.80 3.30 4.10

  claims_scale:
    label: Loading for claims | Recargo por siniestros | Agravamento por sinistros
    source: Art. 8.º, n.º 1
    unit: percent
    rows: [{name: claims, rising: yes, resolution: 1, bands: [0, 1, 2, 3, ">=4"]}]
    grid: |
      0   | 0
      1   | 15
      2   | 30
      3   | 50
      >=4 | 100

  instalment_scale:
    label: Permitted loading for instalments | Recargo permitido por fraccionamiento | Agravamento permitido por fracionamento
    source: Art. 11.º, n.º 1
    unit: percent
    rows: [{name: instalments, rising: yes, bands: [2, 3, 4]}]
    grid: |
      2 | 2
      3 | 3
      4 | 4
