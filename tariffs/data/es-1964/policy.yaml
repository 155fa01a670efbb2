shared:
  - &grows {kind: yearly_increase, categories: [1], source: Anexo 3}
  - &penal {kind: recourse, figure: 1500, categories: [1], source: "Anexo 3, cláusula penal"}
  # The driver's age is asked only where annex 3 applies.
  - &neither_surcharge given(driver_age) and driver_age >= if(driver_sex = "male", 25, 21) and licence_years >= 1
  - &reduction_given named_driver and driver_age >= if(driver_sex = "male", 25, 21) and licence_years >= 1

policy_rules:
  trial_plate:
    kind: plate_only
    when: plate = "trial"
    label: The certificate of a trial plate names the plate, not a vehicle. | El certificado de una placa de prueba identifica la placa, no un vehículo. | O certificado de uma matrícula de ensaio identifica a matrícula, não um veículo.
    source: Regla 6
  transport_plates:
    kind: open_policy
    when: plate = "transport"
    label: Transport plates hang from one open policy, with a certificate for each trip. | Las placas de transporte dependen de una póliza abierta, con un certificado por viaje. | As matrículas de transporte dependem de uma apólice aberta, com um certificado por viagem.
    source: Regla 7
  driver_grows_older:
    <<: *grows
    figure_from: driver_age
    label: The driver is a year older at each renewal. | El conductor tiene un año más en cada renovación. | O condutor tem mais um ano em cada renovação.
  licence_grows_older:
    <<: *grows
    figure_from: licence_years
    label: The licence is a year older at each renewal. | El permiso tiene un año más en cada renovación. | A carta tem mais um ano em cada renovação.
  owner_pays_back:
    kind: property_reimbursement
    when: reimburses_property_damage
    label: The owner pays back property damage, and is invited to its appraisal. | El propietario reembolsa los daños a las cosas, y se le invita a su tasación. | O proprietário reembolsa os danos materiais, e é convidado para a sua peritagem.
    source: Art. 3
  undeclared_driver:
    <<: *penal
    when: *neither_surcharge
    label: A young or new driver had not been declared. | No se había declarado un conductor joven o novel. | Não tinha sido declarado um condutor jovem ou recém-encartado.
  undeclared_young_driver:
    <<: *penal
    when: given(driver_age) and driver_age >= if(driver_sex = "male", 25, 21) and licence_years < 1
    label: A young driver had not been declared. | No se había declarado un conductor joven. | Não tinha sido declarado um condutor jovem.
  undeclared_new_driver:
    <<: *penal
    when: given(driver_age) and driver_age < if(driver_sex = "male", 25, 21) and licence_years >= 1
    label: A new driver had not been declared. | No se había declarado un conductor novel. | Não tinha sido declarado um condutor recém-encartado.
  other_driver:
    <<: *penal
    when: *reduction_given
    label: Someone other than the named driver was driving. | Conducía alguien distinto del conductor determinado. | Conduzia alguém que não o condutor designado.
  all_bodily:
    kind: bodily_share
    when: reimburses_property_damage
    figure: 100
    label: An owner who pays back property damage pays only the premium for bodily injury. | Quien reembolsa los daños materiales solo paga la prima de daños corporales. | Quem reembolsa os danos materiais só paga o prémio de danos corporais.
    source: Art. 3
  bodily_share:
    kind: bodily_share
    figure: 37
    label: Of each premium, 37% is for bodily injury and 63% for property. | De cada prima, el 37 % es de daños corporales y el 63 % de materiales. | De cada prémio, 37% são para danos corporais e 63% para materiais.
    source: Nota 1

particulars:
  named_driver:
    categories: [1]
    label: Named driver | Conductor determinado | Condutor designado
    when: *reduction_given
    required: yes
    personal: yes
    source: Anexo 3

clauses:
  reimbursement:
    label: Paying back property damage | Reembolso de daños a las cosas | Reembolso de danos materiais
    source: Art. 3
    text: An owner who took the reduced premium pays back what the insurer pays for property, and may take part in its appraisal. | El propietario que optó por la prima reducida devuelve lo que el asegurador pague por daños a las cosas, y puede participar en su tasación. | O proprietário que optou pelo prémio reduzido devolve o que a seguradora pagar por danos materiais, e pode participar na peritagem.
  penal_clause:
    categories: [1]
    label: Penal clause | Cláusula penal | Cláusula penal
    source: Anexo 3
    text: After a claim with an undeclared young or new driver, or with someone other than the named driver, the policyholder repays its cost, up to 1,500 pesetas. | Tras un siniestro con un conductor joven o novel no declarado, o con alguien distinto del determinado, el tomador devuelve su coste, hasta 1.500 pesetas. | Após um sinistro com um condutor jovem ou recém-encartado não declarado, ou com outro que não o designado, o tomador devolve o seu custo, até 1500 pesetas.
