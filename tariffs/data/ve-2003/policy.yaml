shared:
  - &excluded {kind: exclusion, source: Cláusula tercera}
  - &ground {kind: recourse, source: Cláusula décima}
  - &schedule {source: Cláusula segunda}
  - &required {<<: *schedule, required: yes, personal: yes}

policy_rules:
  tractor_and_trailer:
    kind: shared_fault
    figure: 50
    categories: [cargo]
    when: body in ("trailer", "tractor_unit")
    label: Tractor unit and trailer each pay half where fault cannot be placed. | Chuto y remolque pagan la mitad cada uno si no se puede atribuir la culpa. | Trator e reboque pagam metade cada um se a culpa não puder ser atribuída.
    source: Cláusula primera
  occupants: {<<: *excluded, label: Harm to the vehicle's occupants | Daño a los ocupantes del vehículo | Dano aos ocupantes do veículo}
  load: {<<: *excluded, label: Damage to the load | Daño a la carga | Dano à carga}
  own_property: {<<: *excluded, label: Damage to own or family property | Daño a bienes propios o de familiares | Dano a bens próprios ou de familiares}
  stolen_vehicle:
    kind: exoneration
    subject: theft
    label: The vehicle had been stolen | El vehículo había sido robado o hurtado | O veículo tinha sido roubado ou furtado
    source: Cláusula cuarta
  full_year:
    kind: no_early_termination
    label: The policy cannot end early, unless the risk ceases or the premium is unpaid. | La póliza no puede terminar antes de tiempo, salvo que cese el riesgo o no se pague la prima. | A apólice não pode terminar antes do prazo, salvo se o risco cessar ou o prémio não for pago.
    source: Cláusula quinta
  renews_itself:
    kind: automatic_renewal
    figure: 1
    label: The policy renews by itself, unless either side gives a month's notice. | La póliza se renueva sola, salvo aviso de una de las partes con un mes de antelación. | A apólice renova-se sozinha, salvo aviso de uma das partes com um mês de antecedência.
    source: Cláusula sexta
  accident_notice:
    kind: accident_notice
    figure: 15
    label: Notice of the accident | Aviso del accidente | Participação do acidente
    source: Cláusula novena
  official_report:
    kind: official_report
    label: Injuries or a State vehicle need the authorities' report before payment. | Con lesiones o un vehículo del Estado, el pago exige las actuaciones de las autoridades. | Com lesões ou um veículo do Estado, o pagamento exige o auto das autoridades.
    source: Cláusula novena
  unpaid_premium: {<<: *ground, label: The premium was unpaid | La prima estaba impagada | O prémio estava por pagar}
  obstruction: {<<: *ground, label: The insured hindered the insurer's rights | El asegurado entorpeció los derechos de la aseguradora | O segurado dificultou os direitos da seguradora}
  other_use: {<<: *ground, label: The vehicle was put to an undeclared use | El vehículo tenía un uso no declarado | O veículo tinha uma utilização não declarada}
  intent: {<<: *ground, label: The damage was done on purpose | El daño fue intencionado | O dano foi intencional}
  unfit_driver: {<<: *ground, label: The driver was known to be unfit or disqualified | Se sabía que el conductor no era apto o estaba inhabilitado | Sabia-se que o condutor era inapto ou estava inibido}
  altered_vehicle: {<<: *ground, label: The vehicle was altered or unsafe | El vehículo estaba alterado o era inseguro | O veículo estava alterado ou era inseguro}
  drink_or_speed: {<<: *ground, label: "Drink, drugs or speeding | Alcohol, drogas o exceso de velocidad | Álcool, drogas ou excesso de velocidade"}
  joint_declaration_cap:
    kind: joint_declaration_cap
    subject: property
    figure: 35
    label: A joint declaration pays only for each third party's vehicle, up to 35 UT. | La declaración conjunta solo paga el vehículo de cada tercero, hasta 35 UT. | A declaração conjunta só paga o veículo de cada terceiro, até 35 UT.
    source: Cláusula décima primera
  joint_declaration_days:
    kind: joint_declaration_days
    figure: 30
    label: Payment on a joint declaration | Pago por declaración conjunta | Pagamento por declaração conjunta
    source: Cláusula décima segunda
  judgment:
    kind: judgment_lapse
    figure: 12
    label: Lodging the judgment with the insurer | Consignación de la sentencia ante la aseguradora | Entrega da sentença à seguradora
    source: Cláusula décima segunda
  owner_notice:
    kind: owner_notice
    figure: 15
    label: Notice of a new owner | Aviso de cambio de propietario | Aviso de mudança de proprietário
    source: Cláusula décima tercera
  theft_notice:
    kind: theft_notice
    figure: 5
    label: Notice of the theft | Aviso del robo o hurto | Participação do roubo ou furto
    source: Cláusula décima tercera
  use_notice:
    kind: use_notice
    figure: 5
    label: Notice of a new use | Aviso de cambio de uso | Aviso de mudança de utilização
    source: Cláusula décima tercera
  refund:
    kind: refund
    label: The premium for the days not used is refunded. | Se devuelve la prima de los días no consumidos. | É estornado o prémio dos dias não decorridos.
    source: Cláusula décima cuarta
  no_refund_after_claim:
    kind: no_refund_after_claim
    label: Nothing is refunded after a claim. | Tras un siniestro no se devuelve nada. | Após um sinistro nada é estornado.
    source: Cláusula décima cuarta
  claim_lapse:
    kind: claim_lapse
    figure: 12
    label: The action for damages lapses | Prescribe la acción por los daños | Prescreve a ação pelos danos
    source: Cláusula décima sexta
  recourse_lapse:
    kind: recourse_lapse
    figure: 12
    label: Recourse against the insured lapses | Prescribe la acción de reembolso | Prescreve o direito de regresso
    source: Cláusula décima sexta
  owners_history:
    kind: owner_history
    label: The claims history is that of the insured, who is the vehicle's owner. | La siniestralidad es la del asegurado, que es el propietario del vehículo. | A sinistralidade é a do segurado, que é o proprietário do veículo.
    source: Cláusulas segunda y octava
  payment_basis:
    kind: payment_basis
    label: A claim is paid on a joint declaration, an agreement or a final judgment. | La indemnización procede por declaración conjunta, acuerdo o sentencia firme. | A indemnização é paga por declaração conjunta, acordo ou sentença definitiva.
    source: Cláusula décima segunda
  full_identification:
    <<: *schedule
    kind: holder_address
    label: The schedule identifies the policyholder in full, with their address. | El Cuadro Póliza identifica por completo al tomador, con su dirección. | O Cuadro Póliza identifica o tomador por completo, com a sua morada.
  schedule_title: {<<: *schedule, kind: document, subject: schedule, label: Cuadro Póliza}
  receipt_title: {kind: document, subject: receipt, label: Recibo de Prima, source: Cláusula séptima}
  cover_note_title: {kind: document, subject: cover_note, label: Nota de Cobertura Provisional, source: Cláusula séptima}
  statement_title: {kind: document, subject: statement, label: Certificación de Siniestralidad, source: Cláusula octava}
  claim_form_title: {kind: document, subject: claim_form, label: Declaración de Siniestro, source: Cláusula novena}
  joint_form_title: {kind: document, subject: joint_form, label: Declaración Conjunta, source: Cláusula décima primera}

particulars:
  # The pages ask for the owner with the parties. Programs that send this line can go on doing so.
  insured_owner: {<<: *schedule, when: no, personal: yes, label: "Insured owner, if not the policyholder | Asegurado, si no es el tomador | Segurado, se não for o tomador"}
  payment_method: {<<: *required, label: Form of payment | Forma de pago | Forma de pagamento}
  payment_place: {<<: *required, label: Place of payment | Lugar de pago | Local de pagamento}
  collection_address: {<<: *required, label: Address for collection | Dirección de cobro | Morada de cobrança}

clauses:
  purpose:
    source: Cláusula primera
    label: What is insured | Objeto del seguro | Objeto do seguro
    text: The insurer compensates third parties for harm that the vehicle causes in the country, within the limits for each accident. Tractor unit and trailer share it equally where fault cannot be placed. | La aseguradora resarce a terceros el daño que el vehículo cause en el país, dentro de las garantías por accidente. Chuto y remolque lo reparten a medias si no se puede atribuir la culpa. | A seguradora ressarce terceiros do dano que o veículo cause no país, dentro das garantias por acidente. Trator e reboque repartem-no a meias se a culpa não puder ser atribuída.
  definitions:
    source: Cláusula segunda
    label: Definitions | Definiciones | Definições
    text: The insured owns the vehicle, and the policyholder pays the premium. The limits use the tax unit's value at issue or renewal. | El asegurado es el dueño del vehículo, y el tomador paga la prima. Las garantías usan el valor de la unidad tributaria al emitir o renovar. | O segurado é o dono do veículo, e o tomador paga o prémio. As garantias usam o valor da unidade tributária na emissão ou renovação.
  exclusions:
    source: Cláusula tercera
    label: Exclusions | Exclusiones | Exclusões
    text: Occupants, the load, the vehicle itself, and the property of the insured, their family or their fleet are not covered. | Quedan fuera los ocupantes, la carga, el propio vehículo y los bienes del asegurado, de su familia o de su flota. | Ficam de fora os ocupantes, a carga, o próprio veículo e os bens do segurado, da sua família ou da sua frota.
  exoneration:
    source: Cláusula cuarta
    label: Exoneration | Exoneración | Exoneração
    text: Nothing is owed for an accident while the vehicle was stolen. | Nada se debe por un accidente mientras el vehículo estaba robado. | Nada é devido por um acidente enquanto o veículo estava roubado.
  duration:
    source: Cláusula quinta
    label: Duration | Vigencia | Vigência
    text: Cover runs for one year, between the hours on the schedule, and cannot be ended early. | La cobertura corre un año, entre las horas del cuadro, y no admite terminación anticipada. | A cobertura corre um ano, entre as horas das condições particulares, e não admite cessação antecipada.
  renewal:
    source: Cláusula sexta
    label: Renewal | Renovación | Renovação
    text: The same policy goes on for another year, unless either side objects in writing a month or more before it ends. | La misma póliza sigue otro año, salvo que una parte se oponga por escrito un mes o más antes del vencimiento. | A mesma apólice continua por mais um ano, salvo se uma parte se opuser por escrito um mês ou mais antes do termo.
  premium:
    source: Cláusula séptima
    label: The premium | La prima | O prémio
    text: If it is unpaid, the insurer may rescind the policy. Third parties stay covered until it does. | Si no se paga, la aseguradora puede resolver la póliza. Los terceros siguen cubiertos hasta entonces. | Se não for pago, a seguradora pode resolver a apólice. Os terceiros continuam cobertos até lá.
  surcharge:
    source: Cláusula octava
    label: Surcharge for claims | Recargo por siniestros | Agravamento por sinistros
    text: Paid claims raise the next year's premium, even with another insurer, by 10% for one, 20% for two and 50% for three to five. More make it a high-claims vehicle. | Los siniestros indemnizados suben la prima del año siguiente, incluso en otra aseguradora, un 10 % por uno, un 20 % por dos y un 50 % de tres a cinco. Con más, es de alta siniestralidad. | Os sinistros indemnizados sobem o prémio do ano seguinte, mesmo noutra seguradora, 10% por um, 20% por dois e 50% de três a cinco. Com mais, é de alta sinistralidade.
  accident_notice:
    source: Cláusula novena
    label: Reporting an accident | Aviso del accidente | Participação do acidente
    text: Report it in writing within 15 business days of knowing. Injuries or a State vehicle need the authorities' report. | Avise por escrito en 15 días hábiles desde que lo sepa. Con lesiones o un vehículo del Estado hacen falta las actuaciones de las autoridades. | Participe por escrito em 15 dias úteis desde que o saiba. Com lesões ou um veículo do Estado é preciso o auto das autoridades.
  recourse:
    source: Cláusula décima
    label: Recourse | Reembolso | Direito de regresso
    text: The insured repays what was paid out after an unpaid premium, obstruction, an undeclared use, intent, an unfit driver, an altered vehicle, or drink, drugs or speeding. | El asegurado devuelve lo pagado si hubo prima impagada, obstrucción, uso no declarado, dolo, conductor no apto, vehículo alterado, o alcohol, drogas o exceso de velocidad. | O segurado devolve o que foi pago se houve prémio por pagar, obstrução, utilização não declarada, dolo, condutor inapto, veículo alterado, ou álcool, drogas ou excesso de velocidade.
  joint_declaration:
    source: Cláusula décima primera
    label: Joint declaration | Declaración conjunta | Declaração conjunta
    text: Drivers may record an accident themselves, unless there are injuries, a State vehicle or intoxication. Each third party's vehicle is then paid up to 35 UT. | Los conductores pueden levantar el accidente por sí mismos, salvo lesiones, vehículo del Estado o intoxicación. El vehículo de cada tercero se paga entonces hasta 35 UT. | Os condutores podem registar o acidente por si, salvo lesões, veículo do Estado ou intoxicação. O veículo de cada terceiro é então pago até 35 UT.
  payment:
    source: Cláusula décima segunda
    label: Compensation | Indemnización | Indemnização
    text: It is paid on a joint declaration, an agreement or a final judgment, which is lodged within 12 months. A joint declaration unpaid after 30 business days may be taken back. | Se paga por declaración conjunta, acuerdo o sentencia firme, que se consigna en 12 meses. La declaración conjunta impagada tras 30 días hábiles puede retirarse. | É paga por declaração conjunta, acordo ou sentença definitiva, que se entrega em 12 meses. A declaração conjunta por pagar após 30 dias úteis pode ser retirada.
  changes:
    source: Cláusula décima tercera
    label: Reporting changes | Aviso de cambios | Aviso de alterações
    text: Report a sale within 15 business days, and a theft or a new use within 5. A new owner gets the policy reissued. | Avise de la venta en 15 días hábiles, y del robo o de un nuevo uso en 5. La póliza se reemite al nuevo dueño. | Avise da venda em 15 dias úteis, e do roubo ou de uma nova utilização em 5. A apólice é reemitida ao novo dono.
  risk_ceases:
    source: Cláusula décima cuarta
    label: When the risk ceases | Cese del riesgo | Cessação do risco
    text: The policy ends, and the days from when the insurer knew are refunded, unless there was a claim. | La póliza termina, y se devuelven los días desde que la aseguradora lo supo, salvo que hubiera un siniestro. | A apólice termina, e são estornados os dias desde que a seguradora o soube, salvo se houve um sinistro.
  notices:
    source: Cláusula décima quinta
    label: Notices | Avisos | Avisos
    text: They go in writing, with proof of receipt, to the addresses on the policy. | Van por escrito, con constancia de recibo, a las direcciones de la póliza. | Seguem por escrito, com prova de receção, para as moradas da apólice.
  lapse:
    source: Cláusula décima sexta
    label: Lapse | Prescripción | Prescrição
    text: An action for damages lapses 12 months after the accident, and recourse 12 months after the payment. | La acción por daños caduca 12 meses después del accidente, y la de reembolso 12 meses después del pago. | A ação por danos prescreve 12 meses após o acidente, e a de regresso 12 meses após o pagamento.
  other_law:
    source: Cláusula décima séptima
    label: Other law | Normas supletorias | Normas supletivas
    text: Traffic law and insurance law settle whatever the policy does not. | Las leyes de tránsito y de seguros resuelven lo que la póliza no diga. | As leis de trânsito e de seguros resolvem o que a apólice não diga.
  venue:
    source: Cláusula décima octava
    label: Venue | Domicilio especial | Foro
    text: Liability is tried where the accident happened, and anything else where the policyholder lives. | La responsabilidad se juzga donde ocurrió el accidente, y lo demás donde vive el tomador. | A responsabilidade julga-se onde ocorreu o acidente, e o resto onde vive o tomador.
