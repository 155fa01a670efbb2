readings:
  draft:
    source: Art. 2.º do Decreto-Lei
    text:
      en: The text bears no signature or date. It follows a law of 31 December 2015, so 1 January 2016 stands in for its starting date.
      es: El texto no lleva firma ni fecha. Desarrolla una ley de 31 de diciembre de 2015, por lo que se toma el 1 de enero de 2016 como inicio provisional.
      pt: O texto não tem assinatura nem data. Segue-se a um diploma de 31 de dezembro de 2015, pelo que 1 de janeiro de 2016 serve de data provisória.
  rounding:
    source: Art. 11.º, n.º 2
    text:
      en: Each premium, surcharge and commission is rounded up to the escudo separately.
      es: Cada prima, recargo y comisión se redondea por separado al escudo superior.
      pt: Cada prémio, sobreprémio e comissão é arredondado em separado para o escudo superior.
  bands:
    source: Arts. 2.º a 5.º
    text:
      en: A band includes its upper end, and anything above it goes to the next. The “30 a 50” metres of article 2 is 36 to 50, as in article 7 and the annex.
      es: Un tramo incluye su extremo superior, y lo que lo supera pasa al siguiente. Los «30 a 50» metros del artículo 2 son de 36 a 50, como en el artículo 7 y el anexo.
      pt: Um escalão inclui o seu limite superior, e o que o excede passa ao seguinte. Os «30 a 50» metros do artigo 2.º são de 36 a 50, como no artigo 7.º e no anexo.
  passengers:
    source: Art. 7.º, n.º 1
    text:
      en: The base is charged once. Age, capacity and length each add the surcharge of their own level alone, worked out on that base.
      es: La base se cobra una vez. La edad, la capacidad y la eslora añaden cada una solo el recargo de su nivel, calculado sobre esa base.
      pt: A base é cobrada uma vez. A idade, a lotação e o comprimento acrescentam cada um apenas o sobreprémio do seu nível, calculado sobre essa base.
  rates_on_capital:
    source: Art. 7.º, n.os 2 a 4
    text:
      en: The annex's rates for baggage, cargo and the environment already contain the surcharges of article 7, which are not charged again.
      es: Las tasas del anexo para equipaje, carga y medio ambiente ya contienen los recargos del artículo 7, que no se cobran de nuevo.
      pt: As taxas do anexo para bagagem, carga e ambiente já contêm os sobreprémios do artigo 7.º, que não são cobrados de novo.
  pure_premium:
    source: Anexo, danos ambientais
    text:
      en: The environment cover is for ships that carry one of the three products. Its table says “pure premium”, and is charged like the others.
      es: La cobertura ambiental es para buques que llevan uno de los tres productos. Su tabla dice «prima pura», y se cobra como las demás.
      pt: A cobertura ambiental é para navios que transportam um dos três produtos. A sua tabela diz «prémio puro», e é cobrada como as outras.
  claims:
    source: Art. 8.º
    text:
      en: Only claims at fault in the last period count, whether paid or not. Theft, force majeure and a third party's fault never do. The loading is worked out once, on all the covers together.
      es: Solo cuentan los siniestros con culpa del último periodo, pagados o no. El robo, la fuerza mayor y la culpa de un tercero nunca cuentan. El recargo se calcula una vez, sobre todas las coberturas.
      pt: Só contam os sinistros com culpa do último período, pagos ou não. O roubo, a força maior e a culpa de terceiro nunca contam. O agravamento é calculado uma vez, sobre todas as coberturas.
  fraud:
    source: Art. 8.º, n.º 4
    warns: yes
    text:
      en: Each fraud is taken to add 200 points to the loading, without also counting as a claim in the scale. A year with a fraud also keeps the loading that it was sold with. A fraud counts in the year in which it is proved.
      es: Se entiende que cada fraude suma 200 puntos al recargo, sin contar además como siniestro en la escala. El año con fraude conserva también el recargo con que se vendió. El fraude cuenta en el año en que se prueba.
      pt: Entende-se que cada fraude soma 200 pontos ao agravamento, sem contar também como sinistro na escala. O ano com fraude mantém ainda o agravamento com que foi vendido. A fraude conta no ano em que é provada.
  evidence:
    source: Art. 8.º, n.os 2 a 4
    text:
      en: The insured proves an exempt cause, and the insurer proves fraud. A theft is exempt only if the police were told and the loss came before the ship was recovered.
      es: El asegurado prueba la causa eximente, y la aseguradora el fraude. El robo solo exime si se denunció a la policía y el siniestro fue anterior a la recuperación del buque.
      pt: O segurado prova a causa de isenção, e a seguradora a fraude. O roubo só isenta se foi participado à polícia e o sinistro ocorreu antes da recuperação do navio.
  instalments:
    source: Art. 11.º, n.º 1
    text:
      en: The instalment loading is the insurer's choice, so the minimum leaves it out and the maximum includes it. Loadings are fixed, so nothing between the two may be charged. Instalments are equal whole escudos, and the first takes what is left over.
      es: El recargo por fraccionar lo decide la aseguradora, así que el mínimo no lo lleva y el máximo sí. Los recargos son fijos, por lo que no puede cobrarse nada intermedio. Los plazos son iguales, en escudos enteros, y el primero lleva el resto.
      pt: O agravamento pelo fracionamento é opção da seguradora, pelo que o mínimo não o inclui e o máximo sim. Os agravamentos são fixos, pelo que não se pode cobrar nada entre os dois. As prestações são iguais, em escudos inteiros, e a primeira leva o resto.
  running_contracts:
    source: Arts. 6.º, n.º 2, e 9.º
    text:
      en: A contract keeps its price until it is next renewed. Refunds are in proportion to the days left.
      es: Un contrato conserva su precio hasta la siguiente renovación. Los extornos son proporcionales a los días que restan.
      pt: Um contrato mantém o preço até à renovação seguinte. Os estornos são proporcionais aos dias que faltam.
  fees_and_taxes:
    source: Arts. 10.º, 12.º e 14.º
    text:
      en: Fees and taxes go on top of the premium. The text gives no rates for them, so none is set. A broker's commission is on premiums and surcharges alone. The central bank updates the table by notice.
      es: Las tasas e impuestos se añaden a la prima. El texto no da sus tipos, así que no hay ninguno fijado. La comisión del mediador recae solo sobre primas y recargos. El banco central actualiza la tabla mediante aviso.
      pt: As taxas e impostos acrescem ao prémio. O texto não indica os seus valores, pelo que nenhum está fixado. A comissão do mediador incide só sobre prémios e sobreprémios. O banco central atualiza a tabela por aviso.
  covers:
    source: Arts. 2.º a 5.º e anexo
    text:
      en: Only the covers that were bought pay, each up to its own capital in one accident. The annex gives no capital for passengers, so none is applied.
      es: Solo pagan las coberturas contratadas, cada una hasta su capital en un accidente. El anexo no da capital para pasajeros, así que no se aplica ninguno.
      pt: Só pagam as coberturas contratadas, cada uma até ao seu capital num acidente. O anexo não dá capital para passageiros, pelo que não se aplica nenhum.
