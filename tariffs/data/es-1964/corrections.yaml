corrections:
  - replaces: bbbb48bcd93901d6c81575b3b4e694f6f210803c1d0b1c4aa3a0298b38569c81
    reasons:
      - source: Regla 6
        text: A trial plate takes the province where its holder trades, also when it carries for third parties. | La placa de prueba toma la provincia donde ejerce su titular, también si transporta para terceros. | A matrícula de ensaio toma a província onde o titular exerce, mesmo que transporte para terceiros.
      - source: Art. 3
        text: A transport plate is on a vehicle that is not registered, so it gets no reduction to 37%. | La placa de transporte va en un vehículo sin matricular, por lo que no tiene la reducción al 37 %. | A placa de transporte vai num veículo sem matrícula, pelo que não tem a redução a 37%.
      - source: Regla 2
        text: A lorry of up to 3,500 kg that is quoted in category 2 gives a warning. | Un camión de hasta 3.500 kg cotizado en la categoría 2.ª da un aviso. | Um camião até 3500 kg cotado na categoria 2 dá um aviso.
      - source: Anexo 3
        text: The named driver's reduction needs the name. The penal clause applies only where a surcharge was not charged or that reduction was given. | La reducción por conductor determinado exige su nombre. La cláusula penal solo rige si no se cobró un recargo o se dio esa reducción. | A redução por condutor designado exige o nome. A cláusula penal só vale se um agravamento não foi cobrado ou essa redução foi dada.
      - source: Art. 1
        text: The documents say what the policy covers. | Los documentos dicen lo que cubre la póliza. | Os documentos dizem o que a apólice cobre.
  - replaces: 4e943b1f0dad720d575f4d444a9fae95365fb22367c444afc43b670a100a17cf
    reasons:
      - source: Caps. II a IV
        text: Questions state the range in which their figures usually lie. A figure beyond it gives a warning, and no price changes. | Las preguntas indican el intervalo habitual de sus cifras. Una cifra fuera de él da un aviso, y ningún precio cambia. | As perguntas indicam o intervalo habitual dos seus valores. Um valor fora dele dá um aviso, e nenhum preço muda.
