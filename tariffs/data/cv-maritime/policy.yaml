shared:
  - &insured_proves
    kind: evidence
    label: The insured has to prove this cause. | El asegurado debe probar esta causa. | Cabe ao segurado provar esta causa.
    source: Art. 8.º, n.º 3

policy_rules:
  instalments:
    kind: instalments
    figure_from: instalments
    label: Equal instalments in whole escudos, the first taking the remainder. | Plazos iguales en escudos enteros, con el resto en el primero. | Prestações iguais em escudos inteiros, com o resto na primeira.
    source: Art. 11.º, n.º 1
  refund:
    kind: refund
    label: The premium for the days not used is refunded. | Se devuelve la prima de los días no consumidos. | É estornado o prémio dos dias não decorridos.
    source: Art. 9.º
  ship_grows_older:
    kind: yearly_increase
    figure_from: age_years
    label: The ship is a year older at each renewal. | El buque tiene un año más en cada renovación. | O navio tem mais um ano em cada renovação.
    source: Art. 7.º
  prove_theft: {<<: *insured_proves, subject: theft}
  prove_force_majeure: {<<: *insured_proves, subject: force_majeure}
  prove_third_party: {<<: *insured_proves, subject: third_party}
  prove_fraud:
    kind: evidence
    subject: fraud
    label: The insurer has to prove fraud. | La aseguradora debe probar el fraude. | Cabe à seguradora provar a fraude.
    source: Art. 8.º, n.º 4
  theft_reported:
    kind: theft_report
    subject: theft
    label: Theft is exempt only if it was reported to the police, and the loss came before the ship was recovered. | El robo solo exime si se denunció a la policía y el siniestro fue anterior a la recuperación del buque. | O roubo só isenta se foi participado à polícia e o sinistro ocorreu antes de o navio ser recuperado.
    source: Art. 8.º, n.º 2

clauses:
  price_holds:
    label: The price holds | El precio se mantiene | O preço mantém-se
    source: Art. 6.º, n.º 2
    text: A change of tariff reaches this contract only at its next renewal. | Un cambio de tarifa solo alcanza a este contrato en su próxima renovación. | Uma alteração da tarifa só atinge este contrato na próxima renovação.
  claims:
    label: Loading for claims | Recargo por siniestros | Agravamento por sinistros
    source: Art. 8.º
    text: Claims raise the next year's premium, unless the insured proves an exempt cause. Fraud proven by the insurer raises it further. | Los siniestros elevan la prima del año siguiente, salvo que el asegurado pruebe una causa que exima. El fraude probado por la aseguradora la eleva más. | Os sinistros agravam o prémio do ano seguinte, salvo se o segurado provar uma causa que isente. A fraude provada pela seguradora agrava-o mais.
  refunds:
    label: Refunds | Devoluciones | Estornos
    source: Art. 9.º
    text: A refund is in proportion to the days that remain. | La devolución es proporcional a los días que falten. | O estorno é proporcional aos dias que faltam.
