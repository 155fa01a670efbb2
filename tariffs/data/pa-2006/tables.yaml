# A question mark is a cell that the resolution leaves blank.
shared:
  - &goods {name: goods, choices: [lottery, medical, other]}

tables:
  fire:
    label: Fire | Incendio | Incêndio
    source: Art. 1, Incendio
    unit: percent
    rows: [{name: perils, choices: as in the grid}]
    columns:
      - name: part
        label: Property | Bien | Bem
        choices:
          building: Building | Edificio | Edifício
          contents: Contents | Contenido | Recheio
    grid: |
      fire      | 0.050 0.050
      extended  | 0.040 0.050
      malicious | 0.025 0.025
      riot      | 0.150 0.150
      flood     | 0.070 0.070
      looting   | 0.150 0.150

  burglary:
    label: Burglary and hold-up | Robo | Roubo
    source: Art. 1, Robo
    unit: per_mille
    rows: [{name: cover, choices: as in the grid}]
    grid: |
      forced_entry   | 13.90
      vault          | 6.20
      holdup_inside  | ?
      holdup_outside | ?

  glass: {label: Glass | Vidrio | Vidros, source: "Art. 1, Vidrio", unit: percent, grid: "?"}

  electronic:
    label: Electronic equipment | Equipo electrónico | Equipamento eletrónico
    source: Art. 1, Equipo electrónico
    unit: percent
    rows: [{name: sum_insured, bands: as in the grid, printed: {"<=1000000": "<1000000"}}]
    grid: |
      <=1000000 | 0.21
      >1000000  | 0.19

  art: {label: Works of art | Obras de arte | Obras de arte, source: "Art. 1, Obras de arte", unit: percent, grid: "?"}

  machinery:
    label: Machinery breakdown | Rotura de maquinaria | Avaria de máquinas
    source: Art. 1, Rotura de maquinaria
    unit: percent
    rows: [{name: kind, choices: as in the grid}]
    grid: |
      industrial | ?
      commercial | ?

  boiler: {label: Boilers | Caldera | Caldeiras, source: "Art. 1, Caldera", unit: percent, grid: "?"}

  heavy_equipment:
    label: Heavy equipment | Equipo pesado | Equipamento pesado
    source: Art. 1, Equipo pesado
    unit: percent
    rows:
      - name: fire_engine
        label: Equipment | Equipo | Equipamento
        choices:
          no: In general | En general | Em geral
          yes: Fire engine | Carro bomba | Carro de bombeiros
    grid: |
      no  | 0.32
      yes | 1.05

  fidelity: {label: Fidelity bonds | Fianzas de fidelidad | Cauções de fidelidade, source: "Art. 1, Fianzas de fidelidad", unit: percent, grid: 0.33}

  liability:
    label: General liability | Responsabilidad civil | Responsabilidade civil
    source: Art. 1, Responsabilidad civil
    unit: percent
    rows: [{name: scope, rising: yes, choices: as in the grid}]
    grid: |
      premises | 0.11
      national | 0.14

  owner_liability:
    label: The State as owner, for each 100 m² | El Estado como propietario, por cada 100 m² | O Estado como proprietário, por cada 100 m²
    source: Art. 1, Responsabilidad civil
    grid: 2.10

  per_person:
    label: Premium for each person | Prima por persona | Prémio por pessoa
    source: Art. 1, Responsabilidad civil, Accidentes personales y Gastos médicos
    rows: [{name: category, choices: as in the grid}]
    grid: |
      guards_liability | 36.75
      child_accident   | 1.64
      accident_medical | 10.80

  personal_accident:
    label: Personal accident | Accidentes personales | Acidentes pessoais
    source: Art. 1, Accidentes personales, b
    unit: per_mille
    rows:
      - name: class
        rising: yes
        choices: {"a,b": A and B | A y B | A e B, c: C, d: D}
    columns:
      - name: benefit
        label: Benefit | Cobertura | Cobertura
        choices:
          death: Accidental death | Muerte accidental | Morte acidental
          disability: Permanent disability | Indemnización permanente | Invalidez permanente
          medical: Medical costs | Gastos médicos | Despesas médicas
    grid: |
      a,b | 0.34 0.43  8.69
      c   | 0.47 0.58 11.73
      d   | 0.63 0.78 15.84

  group_life:
    label: Group life, monthly | Colectivo de vida, mensual | Vida grupo, mensal
    source: Art. 1, Colectivo de vida
    unit: per_mille
    relation: total = life + accidental_death + disability
    rows:
      - name: covers
        choices: {life: "", accidental_death: "", disability: "", total: Total}
    columns: [{name: occupation, choices: [hazardous, retired, ordinary]}]
    grid: |
      life             | 0.25 0.53 0.16
      accidental_death | 0.07 0.15 0.05
      disability       | 0.08 0.16 0.05
      total            | 0.40 0.84 0.26

  cancer: {label: "Cancer benefit, monthly | Beneficio de cáncer, mensual | Benefício por cancro, mensal", source: "Art. 1, Beneficio adicional de cáncer", unit: per_mille, grid: 0.05}

  land_cargo:
    label: Cargo by land, for each shipment | Carga terrestre, por embarque | Carga terrestre, por embarque
    source: Art. 1, Carga terrestre
    unit: percent
    rows: [*goods]
    grid: |
      lottery | 0.050
      medical | 0.050
      other   | 0.063

  air_cargo:
    label: Cargo by air, for each shipment | Carga aérea, por embarque | Carga aérea, por embarque
    source: Art. 1, Carga aérea
    unit: percent
    rows: [*goods]
    grid: |
      lottery | 0.266
      medical | ?
      other   | ?

  hull:
    label: Marine hull | Casco marítimo | Casco marítimo
    source: Art. 1, Casco marítimo
    unit: percent
    rows: [{name: age_years, label: Age in years | Edad en años | Idade em anos, rising: yes, bands: as in the grid, printed: {16..20: 14..20}}]
    grid: |
      0..10  | 2.63
      11..15 | 2.97
      16..20 | 4.20

  motor_private:
    label: Motor, private type | Automóvil, tipo particular | Automóvel, tipo particular
    source: Art. 1, Automóvil, tipo particular, A y B
    rows:
      - name: liability
        label: Cover | Cobertura | Cobertura
        choices:
          injury: Bodily injury | Lesiones corporales | Lesões corporais
          property: Damage to others' property | Daños a la propiedad ajena | Danos a bens alheios
    grid: |
      injury   | 28.05
      property | 48.09

  commercial_injury:
    label: Motor, commercial type, bodily injury | Automóvil, tipo comercial, lesiones corporales | Automóvel, tipo comercial, lesões corporais
    source: Art. 1, Automóvil, tipo comercial, A
    rows: [{name: injury_limit, rising: yes, choices: as in the grid}]
    columns:
      - name: weight
        rising: yes
        choices: {"light,motorcycle": Up to 5 t | Hasta 5 t | Até 5 t, heavy: ""}
    grid: |
      5000_25000  | 24.05 56.11
      10000_30000 | 40.13 72.14

  commercial_property:
    label: Motor, commercial type, others' property | Automóvil, tipo comercial, propiedad ajena | Automóvel, tipo comercial, bens alheios
    source: Art. 1, Automóvil, tipo comercial, B
    columns: [{name: weight, choices: [light, heavy, motorcycle]}]
    grid: |
      56.11 80.16 24.05

  own_damage:
    label: Motor, damage to the vehicle itself | Automóvil, daños al propio vehículo | Automóvel, danos próprios
    source: Art. 1, Automóvil, II y III, y daños físicos
    unit: percent
    rows: [{name: own_damage, choices: as in the grid}]
    grid: |
      full       | 3
      total_loss | 1.50

  experience_bonus:
    label: Bonus for good experience | Bonificación por buena experiencia | Bónus por boa experiência
    source: Art. 1, Tabla de bonificación
    unit: percent
    rows:
      - name: loss_ratio
        resolution: 0.01
        bands: as in the grid
        printed: {27.51..41.50: 35.01..41.50, 41.51..50.00: 42.51..50.00}
    grid: |
      0.00..10.00  | 20.00
      10.01..20.00 | 15.00
      20.01..27.50 | 10.00
      27.51..41.50 | 7.50
      41.51..50.00 | 5.00

  broker_fees:
    label: Broker's fee, included in the premium | Honorarios del corredor, incluidos en la prima | Honorários do corretor, incluídos no prémio
    source: Art. 1, Tabla de honorarios
    unit: percent
    rows:
      - name: category
        label: Kind of policy | Tipo de póliza | Tipo de apólice
        choices:
          fire: ""
          burglary: ""
          glass: ""
          electronic: ""
          art: ""
          machinery: ""
          boiler: ""
          heavy_equipment: ""
          liability,guards_liability,owner_liability,fire_legal_liability: Liability | Responsabilidad civil | Responsabilidade civil
          fidelity: ""
          personal_accident,child_accident: Personal accident | Accidentes personales | Acidentes pessoais
          accident_medical: ""
          group_life: ""
          motor_private,motor_commercial: Motor | Automóvil | Automóvel
          land_cargo,air_cargo: Cargo | Transporte | Transporte
          special_risk: ""
          hull: ""
    grid: |
      fire                                                            | 0.5
      burglary                                                        | 0.3
      glass                                                           | ?
      electronic                                                      | ?
      art                                                             | 0.5
      machinery                                                       | 0.5
      boiler                                                          | 0.5
      heavy_equipment                                                 | ?
      liability,guards_liability,owner_liability,fire_legal_liability | 0.3
      fidelity                                                        | 0.3
      personal_accident,child_accident                                | 0.3
      accident_medical                                                | ?
      group_life                                                      | 0.3
      motor_private,motor_commercial                                  | 0.5
      land_cargo,air_cargo                                            | ?
      special_risk                                                    | 0.3
      hull                                                            | 0.5
    marks:
      - at: {category: electronic}
        note: The printed table has no row for this line. | La tabla impresa no tiene fila para este ramo. | A tabela impressa não tem linha para este ramo.
