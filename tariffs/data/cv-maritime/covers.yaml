covers:
  passengers:
    label: Passengers | Pasajeros | Passageiros
    text: Bodily and material damage to passengers. | Daños corporales y materiales a los pasajeros. | Danos corporais e materiais aos passageiros.
    damages: [bodily, property]
    payee: occupant
    when: '"passengers" in covers'
    source: Art. 2.º
  baggage:
    label: Baggage | Equipaje | Bagagem
    text: Damage to baggage, up to its insured capital. | Daños al equipaje, hasta su capital asegurado. | Danos à bagagem, até ao seu capital seguro.
    damages: [baggage]
    payee: occupant
    when: '"baggage" in covers'
    accident_limit: baggage_capital
    source: Art. 3.º e anexo
  cargo:
    label: Cargo | Carga | Carga
    text: Damage to cargo, up to its insured capital. | Daños a la carga, hasta su capital asegurado. | Danos à carga, até ao seu capital seguro.
    damages: [cargo]
    when: '"cargo" in covers'
    accident_limit: cargo_capital
    source: Art. 4.º e anexo
  environment:
    label: Environment | Medio ambiente | Ambiente
    text: Pollution of the coast and of navigable waters, up to its insured capital. | Contaminación de la costa y de las aguas navegables, hasta su capital asegurado. | Poluição da costa e das águas navegáveis, até ao seu capital seguro.
    damages: [environment]
    when: '"environment" in covers'
    accident_limit: environment_capital
    source: Art. 5.º e anexo
