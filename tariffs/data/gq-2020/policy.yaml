policy_rules:
  revision_by_agreement:
    kind: revision
    label: A running contract may be revised to this tariff by agreement. | Un contrato en curso puede revisarse a esta tarifa de común acuerdo. | Um contrato em curso pode ser revisto para esta tarifa por acordo.
    source: Disposición transitoria
  owner_subscribes:
    kind: holder_is_owner
    label: The vehicle's owner as the policyholder | El propietario del vehículo como tomador | O proprietário do veículo como tomador
    source: Art. 5
  owner_declares:
    kind: declaration
    label: The policyholder declares that they own the vehicle. | El tomador declara ser el propietario del vehículo. | O tomador declara ser o proprietário do veículo.
    source: Art. 5

clauses:
  compulsory_cover:
    label: The cover | La cobertura | A cobertura
    source: Art. 3
    text: The policy gives the compulsory liability cover. Any wider cover is agreed and priced apart. | La póliza da la cobertura obligatoria de responsabilidad civil. Toda cobertura más amplia se pacta y se cobra aparte. | A apólice dá a cobertura obrigatória de responsabilidade civil. Qualquer cobertura mais ampla é acordada e cobrada à parte.
  duration:
    label: Duration | Duración | Duração
    source: Art. 9
    text: Cover lasts one year. Only a trial plate may be insured for less, up to three months. | La cobertura dura un año. Solo una placa de prueba puede asegurarse por menos, hasta tres meses. | A cobertura dura um ano. Só uma matrícula de ensaio pode ser segurada por menos, até três meses.
