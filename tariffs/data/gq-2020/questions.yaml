categories:
  1:
    label: Private and business cars | Turismos de uso personal y profesional | Ligeiros de uso pessoal e profissional
    source: Art. 2, categoría I
  2:
    label: Carriage of the holder's own goods | Transporte de mercancías propias | Transporte de mercadorias próprias
    source: Art. 2, categoría II
  3:
    label: Public carriage of goods | Transporte público de mercancías | Transporte público de mercadorias
    source: Art. 2, categoría III
  4a:
    label: Taxis | Taxis | Táxis
    source: Art. 2, categoría IV a
  4b:
    label: Buses and coaches | Autobuses y autocares | Autocarros
    source: Art. 2, categoría IV b
  4c:
    label: School or staff transport | Transporte escolar o de personal | Transporte escolar ou de pessoal
    source: Art. 2, categoría IV c
  5a:
    label: Two and three wheels, own use | Dos y tres ruedas, uso propio | Duas e três rodas, uso próprio
    source: Art. 2, categoría V
  5b:
    label: Two and three wheels, for hire | Dos y tres ruedas, transporte de pago | Duas e três rodas, transporte pago
    source: Art. 2, categoría V
  6a:
    label: Garages and dealers, four wheels | Talleres y vendedores, cuatro ruedas | Oficinas e vendedores, quatro rodas
    source: Art. 2, categoría VI
  6b:
    label: Garages and dealers, two wheels | Talleres y vendedores, dos ruedas | Oficinas e vendedores, duas rodas
    source: Art. 2, categoría VI
  7-1:
    label: Driving schools, class 7.1 | Autoescuelas, clase 7.1 | Escolas de condução, classe 7.1
    source: Art. 2, categoría VII
  7-2:
    label: Driving schools, classes 7.2 to 7.4 | Autoescuelas, clases 7.2 a 7.4 | Escolas de condução, classes 7.2 a 7.4
    source: Art. 2, categoría VII
  7-moto:
    label: Driving schools, two wheels | Autoescuelas, dos ruedas | Escolas de condução, duas rodas
    source: Art. 2, categoría VII
  8:
    label: Hire vehicles | Vehículos de alquiler | Veículos de aluguer
    source: Art. 2, categoría VIII
  9:
    label: Construction machinery | Unidades móviles de obra | Máquinas de obras
    source: Art. 2, categoría IX
  10:
    label: Special vehicles | Vehículos especiales | Veículos especiais
    help: Ambulances, hearses, refuse lorries, farm and forest tractors. | Ambulancias, furgones fúnebres, camiones de basura, tractores agrícolas y forestales. | Ambulâncias, carros funerários, camiões do lixo, tratores agrícolas e florestais.
    source: Art. 2, categoría X

factors:
  - code: fuel
    kind: choice
    categories: [1, 2, 3, 4a, 4b, 4c, 9, 10]
    label: Fuel | Combustible | Combustível
    synonyms: energy | energía, fuente de energía, carburante | energia
    source: Art. 7
    choices:
      petrol: {label: Petrol | Gasolina | Gasolina, synonyms: gasoline | nafta | gasolina}
      diesel: {label: Diesel | Diésel | Gasóleo, synonyms: "derv | gasoil, gasóleo | diesel"}
      gas: {label: Gas | Gas | Gás, synonyms: "LPG, CNG | GLP, GNC | GPL"}
      hybrid: Hybrid | Híbrido | Híbrido
  - code: power_cv
    kind: whole
    categories: [1, 2, 3, 4a, 4b, 4c, 7-1, 7-2, 8, 9, 10]
    label: Fiscal power | Fuerza fiscal | Potência fiscal
    synonyms: power, horsepower | potencia, CV, caballos | potência, cavalos
    unit: CV
    plausible_to: 60
    source: Art. 7
  - code: trailer
    kind: yes_no
    categories: [1, 2, 3, 9, 10]
    label: With a trailer | Con remolque | Com reboque
    synonyms: trailer | remolque | reboque, atrelado
  - code: dangerous_goods
    kind: yes_no
    categories: [3]
    label: Carries flammable, toxic or corrosive goods | Transporta productos inflamables, tóxicos o corrosivos | Transporta produtos inflamáveis, tóxicos ou corrosivos
    synonyms: dangerous goods | mercancías peligrosas, RTI | mercadorias perigosas
  - code: seats
    kind: whole
    categories: [4a, 4b]
    label: Seats | Plazas | Lugares
    synonyms: number of seats | asientos, número de plazas | assentos, lotação
    plausible_to: 120
  - code: extra_passengers_undetermined
    kind: yes_no
    categories: [4c]
    label: An undetermined number of passengers beyond the seats | Número indeterminado de pasajeros además de las plazas | Número indeterminado de passageiros além dos lugares
  - code: extra_passengers
    kind: whole
    categories: [4c]
    label: Passengers declared beyond the seats | Pasajeros declarados además de las plazas | Passageiros declarados além dos lugares
    plausible_to: 150
    minimum: 0
    default: 0
    when: not extra_passengers_undetermined
  - code: kind
    kind: choice
    categories: [5a, 5b]
    label: Kind of vehicle | Tipo de vehículo | Tipo de veículo
    choices:
      moped: Moped | Ciclomotor | Ciclomotor
      up_to_125cc: Light motorcycle, up to 125 cc | Velomotor, hasta 125 cc | Velomotor, até 125 cc
      scooter: Scooter (Vespa type) | Tipo Vespa | Tipo Vespa
      2cv: Motorcycle of 2 CV | Motocicleta de 2 CV | Motociclo de 2 CV
      3cv: Motorcycle of 3 CV | Motocicleta de 3 CV | Motociclo de 3 CV
      4cv: Motorcycle of 4 CV | Motocicleta de 4 CV | Motociclo de 4 CV
      5cv: Motorcycle of 5 CV | Motocicleta de 5 CV | Motociclo de 5 CV
      6cv: Motorcycle of 6 CV | Motocicleta de 6 CV | Motociclo de 6 CV
      7cv_plus: Motorcycle of 7 CV or more | Motocicleta de 7 CV o más | Motociclo de 7 CV ou mais
  - code: places
    kind: whole
    categories: [6a, 6b]
    label: Number of places | Número de plazas del taller | Número de lugares da oficina
    plausible_to: 500
  - code: workshop
    kind: choice
    categories: [6b]
    label: Kind of workshop | Tipo de taller | Tipo de oficina
    choices:
      repair_only: Repairs only | Exclusivo de reparación | Só de reparação
      other: Other workshop | Otro taller | Outra oficina
  - code: dual_controls
    kind: yes_no
    categories: [7-1, 7-2]
    label: With dual controls | Con doble pedal | Com comandos duplos
  - code: scooter
    kind: yes_no
    categories: [7-moto]
    label: Scooter (Vespa type) | Tipo Vespa | Tipo Vespa
  - code: engine_cc
    kind: whole
    categories: [7-moto]
    label: Engine size | Cilindrada | Cilindrada
    unit: cc
    plausible_from: 25
    plausible_to: 2500
    when: not scooter
  - code: body
    kind: choice
    categories: [8]
    label: Kind of vehicle | Tipo de vehículo | Tipo de veículo
    choices:
      car: Car | Turismo | Ligeiro de passageiros
      light_goods: Goods, under 3.5 t | De mercancías, menos de 3,5 t | De mercadorias, menos de 3,5 t
      heavy_goods: Goods, over 3.5 t | Industrial, más de 3,5 t | De mercadorias, mais de 3,5 t
  - code: unit
    kind: choice
    categories: [9]
    label: Kind of unit | Tipo de unidad | Tipo de unidade
    choices:
      port_handling: Port and handling unit | Unidad portuaria y de manutención | Unidade portuária e de movimentação
      other: Other unit | Otra unidad | Outra unidade
  - code: trial_plate
    kind: yes_no
    label: Trial plate | Matrícula de prueba | Matrícula de ensaio
    help: Cover for up to three months. Give its last day. | Cobertura de hasta tres meses. Indique su último día. | Cobertura até três meses. Indique o último dia.
    source: Art. 9 b

particulars:
  purchase_value: {label: Purchase value | Valor de adquisición | Valor de aquisição, source: Art. 7}
  current_value: {label: Current value | Valor actualizado | Valor atual, source: Art. 7}
  load: {label: Load | Carga | Carga, source: Art. 7}
  zone: {label: Area of use | Zona de circulación | Zona de circulação, source: Art. 7}
  usual_driver: {label: Usual driver | Conductor habitual | Condutor habitual, personal: yes, source: Art. 7}
