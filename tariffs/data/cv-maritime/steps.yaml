schemes:
  claims:
    kind: claim_count
    causes: [at_fault]
    label: Claims at fault in the last period | Siniestros con culpa en el último periodo | Sinistros com culpa no último período
    source: Art. 8.º, n.os 1 e 2
  frauds:
    kind: claim_count
    causes: [fraud]
    label: Proven frauds in the last period | Fraudes probados en el último periodo | Fraudes comprovadas no último período
    source: Art. 8.º, n.º 4
  loading:
    kind: formula
    formula: table("claims_scale") + 200 * frauds + if(frauds > 0, previous, 0)
    label: Loading for claims and fraud, % | Recargo por siniestros y fraude, % | Agravamento por sinistros e fraude, %
    source: Art. 8.º, n.os 1 e 4

steps:
  annual_only:
    refusal: invalid
    when: not annual
    field: until
    label: This insurance is annual. Leave the last day empty. | Este seguro es anual. Deje vacío el último día. | Este seguro é anual. Deixe o último dia em branco.
    source: Art. 11.º, n.º 1

  passenger_premium:
    base: table("passenger_base")
    when: &passengers '"passengers" in covers'
    label: Passengers, base premium | Pasajeros, prima base | Passageiros, prémio base
    source: Anexo, danos aos passageiros
    reading: passengers
  passenger_age:
    surcharge: table("passenger_age")
    applies_to: passenger_premium
    when: *passengers
    label: Surcharge for the ship's age | Recargo por la edad del buque | Sobreprémio pela idade do navio
    source: Art. 7.º, n.º 1
  passenger_capacity:
    surcharge: table("passenger_capacity")
    applies_to: passenger_premium
    when: *passengers
    label: Surcharge for capacity | Recargo por capacidad | Sobreprémio pela lotação
    source: Art. 7.º, n.º 1
  passenger_length:
    surcharge: table("passenger_length")
    applies_to: passenger_premium
    when: *passengers
    label: Surcharge for length | Recargo por eslora | Sobreprémio pelo comprimento
    source: Art. 7.º, n.º 1

  baggage_capital:
    term: table("baggage_capital")
    when: '"baggage" in covers'
    label: Insured capital for baggage | Capital asegurado de equipaje | Capital seguro de bagagem
    source: Anexo, danos à bagagem
  baggage_premium:
    rate: table("baggage_rate")
    applies_to: baggage_capital
    when: '"baggage" in covers'
    label: Damage to baggage | Daños al equipaje | Danos à bagagem
    source: Art. 3.º e anexo
    reading: rates_on_capital
  cargo_capital:
    term: table("cargo_capital")
    when: '"cargo" in covers'
    label: Insured capital for cargo | Capital asegurado de carga | Capital seguro de carga
    source: Anexo, danos à carga
  cargo_premium:
    rate: table("cargo_rate")
    applies_to: cargo_capital
    when: '"cargo" in covers'
    label: Damage to cargo | Daños a la carga | Danos à carga
    source: Art. 4.º e anexo
    reading: rates_on_capital
  environment_capital:
    term: table("environment_capital")
    when: '"environment" in covers'
    label: Insured capital for the environment | Capital asegurado ambiental | Capital seguro ambiental
    source: Anexo, danos ambientais
  environment_premium:
    rate: table("environment_rate")
    applies_to: environment_capital
    when: '"environment" in covers'
    label: Damage to the environment | Daños al medio ambiente | Danos ao ambiente
    source: Art. 5.º e anexo
    reading: pure_premium

  claims_loading:
    surcharge: loading
    when: loading > 0
    label: Loading for claims and fraud | Recargo por siniestros y fraude | Agravamento por sinistros e fraude
    source: Art. 8.º
    reading: claims
  fraud_counted:
    warning: fraud
    when: frauds > 0
    source: Art. 8.º, n.º 4
  instalment_loading:
    optional_surcharge: table("instalment_scale")
    when: instalments > 1
    label: Loading that the insurer may add for instalments | Recargo que la aseguradora puede añadir por fraccionar | Agravamento que a seguradora pode aplicar pelo fracionamento
    source: Art. 11.º, n.º 1
    reading: instalments
