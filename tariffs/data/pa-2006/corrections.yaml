corrections:
  - replaces: 68c55cc442e7b9bedbeec1aaf81a20b3e5ce08339b8628f682b7b0ec1c6f9453
    reasons:
      - source: Art. 1
        text: Every printed limit now binds a claim's payments, among them the fire sums, each person's benefits and the 10,000 for motor property damage. | Todo límite impreso vincula ahora los pagos de un siniestro, entre ellos las sumas de incendio, los beneficios de cada persona y los 10.000 por daños a la propiedad ajena. | Todo o limite impresso vincula agora os pagamentos de um sinistro, entre eles os capitais de incêndio, os benefícios de cada pessoa e os 10 000 por danos a bens alheios.
      - source: Art. 1
        text: A gross loss is settled with its deductible, coinsurance, depreciation and total-loss mark. Own damage is paid to the holder, and only where it was bought. | La pérdida bruta se liquida con su deducible, coaseguro, depreciación y umbral de pérdida total. El daño propio se paga al tomador, y solo si se contrató. | A perda bruta é regularizada com a franquia, o cosseguro, a depreciação e o limiar de perda total. O dano próprio é pago ao tomador, e só se foi contratado.
      - source: Art. 1, Tabla de bonificación
        text: History is pooled in three lines, with private and commercial vehicles together, and land and air cargo together. | El historial se agrupa en tres ramos, con los vehículos particulares y comerciales juntos, y la carga terrestre y aérea juntas. | O histórico agrupa-se em três ramos, com os veículos particulares e comerciais juntos, e a carga terrestre e aérea juntas.
      - source: Considerandos 4 y 5
        text: The policyholder declares that it is an entity of the State. | El tomador declara ser una entidad del Estado. | O tomador declara ser uma entidade do Estado.
  - replaces: 898a164e05ea3e13fc04fb1ce0ef3bb8c18cd6ab6d8201699b270dc9610225ff
    reasons:
      - source: Art. 1
        text: Questions state the range in which their figures usually lie. A figure beyond it gives a warning, and no price changes. | Las preguntas indican el intervalo habitual de sus cifras. Una cifra fuera de él da un aviso, y ningún precio cambia. | As perguntas indicam o intervalo habitual dos seus valores. Um valor fora dele dá um aviso, e nenhum preço muda.
