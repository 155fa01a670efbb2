corrections:
  - replaces: 17c9ccf8a64e6a527f1563b378d10174dfcd1c786a2985ff4da12c981182f8e6
    reasons:
      - source: Cláusulas segunda y octava
        text: The history is the owner's, whoever the policyholder is. A claim counts in the period in which it was presented, and in no later one. | La siniestralidad es la del propietario, sea quien sea el tomador. El siniestro cuenta en el periodo en que se presentó, y en ningún otro. | A sinistralidade é a do proprietário, seja quem for o tomador. O sinistro conta no período em que foi participado, e em mais nenhum.
      - source: Cláusulas segunda, séptima, novena y décima primera
        text: The documents take the titles that the policy gives them. The Cuadro Póliza needs the address and the form and place of payment, and says what is covered. | Los documentos llevan los títulos que les da la póliza. El Cuadro Póliza exige la dirección y la forma y el lugar de pago, y dice el alcance de la cobertura. | Os documentos têm os títulos que a apólice lhes dá. O Cuadro Póliza exige a morada e a forma e o local de pagamento, e diz o âmbito da cobertura.
      - source: Cláusula cuarta
        text: A proved theft stops payment by itself. | Un robo o hurto probado impide el pago por sí solo. | Um roubo ou furto provado impede o pagamento por si só.
      - source: Cláusula décima segunda
        text: A payment records whether it rests on a joint declaration, an agreement or a judgment. | El pago registra si procede por declaración conjunta, acuerdo o sentencia. | O pagamento regista se assenta em declaração conjunta, acordo ou sentença.
      - source: Cláusula décima tercera
        text: A new owner's policy keeps none of the last one's details. | La póliza del nuevo propietario no conserva ningún dato del anterior. | A apólice do novo proprietário não guarda nenhum dado do anterior.
  - replaces: e31765849545fa07754e2744ad113f39725a92c4050bc9ac212adddf70adf506
    reasons:
      - source: Tarifa B
        text: Questions state the range in which their figures usually lie. A figure beyond it gives a warning, and no price changes. | Las preguntas indican el intervalo habitual de sus cifras. Una cifra fuera de él da un aviso, y ningún precio cambia. | As perguntas indicam o intervalo habitual dos seus valores. Um valor fora dele dá um aviso, e nenhum preço muda.
