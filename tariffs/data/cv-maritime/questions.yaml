categories:
  ship:
    label: Ship | Buque | Navio
    source: Art. 1.º
    object_kind: ship

factors:
  - code: covers
    kind: list
    label: Covers | Coberturas | Coberturas
    source: Arts. 2.º a 5.º
    choices:
      passengers: Passengers | Pasajeros | Passageiros
      baggage: Baggage | Equipaje | Bagagem
      cargo: Cargo | Carga | Carga
      environment: Environment | Medio ambiente | Ambiente
  - code: age_years
    kind: whole
    label: Age of the ship, in years | Edad del buque, en años | Idade do navio, em anos
    synonyms: age | edad | idade, IDA
    plausible_to: 120
    minimum: 0
    source: Arts. 2.º a 5.º
  - code: passengers
    kind: whole
    label: Passenger capacity | Capacidad de pasajeros | Lotação
    synonyms: capacity | pasajeros | passageiros, LOT
    plausible_to: 8000
    when: '"passengers" in covers or "baggage" in covers'
    source: Arts. 2.º e 3.º
  - code: length_m
    kind: number
    label: Length | Eslora | Comprimento
    synonyms: length overall | longitud | COMP
    unit: m
    plausible_from: 3
    plausible_to: 460
    when: '"passengers" in covers'
    source: Art. 2.º
  - code: gross_tonnage
    kind: number
    label: Gross tonnage | Arqueo bruto | Arqueação bruta
    synonyms: tonnage, GT | tonelaje, TRB | tonelagem, TAB
    unit: t
    plausible_from: 2
    plausible_to: 300000
    when: '"cargo" in covers or "environment" in covers'
    source: Arts. 4.º e 5.º
  - code: product
    kind: choice
    label: Product carried | Producto transportado | Produto transportado
    synonyms: product | producto | produto, PROD
    when: '"environment" in covers'
    source: Art. 5.º
    choices:
      dark: Crude oil and dark products | Petróleo y productos oscuros | Petróleo e produtos escuros
      clean: Clean products | Productos claros | Produtos claros
      lpg: {label: Liquefied petroleum gas | Gas licuado de petróleo | Gás liquefeito de petróleo, synonyms: LPG | GLP | GPL}
  - code: instalments
    kind: whole
    label: Number of instalments | Número de plazos | Número de prestações
    synonyms: instalments | plazos, cuotas | prestações
    maximum: 4
    default: 1
    source: Art. 11.º, n.º 1
