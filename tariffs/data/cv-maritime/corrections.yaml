corrections:
  - replaces: 8c3c1e789e6141a7d128f8da1f5f452a2390160477a7b206467c9e0a48920e07
    reasons:
      - source: Art. 8.º, n.º 4
        text: A year with a fraud keeps the loading that it was sold with, and adds 200 points to it. | El año con fraude conserva el recargo con que se vendió, y le suma 200 puntos. | O ano com fraude mantém o agravamento com que foi vendido, e soma-lhe 200 pontos.
      - source: Art. 1.º, n.º 2
        text: The instalment loading is charged whole or not at all. | El recargo por fraccionar se cobra entero o no se cobra. | O agravamento pelo fracionamento é cobrado por inteiro ou não é cobrado.
      - source: Arts. 2.º a 5.º
        text: Only the covers that were bought pay a claim, so a policy for cargo alone pays no injury. | Solo pagan las coberturas contratadas, así que una póliza solo de carga no paga lesiones. | Só pagam as coberturas contratadas, pelo que uma apólice só de carga não paga lesões.
  - replaces: 5b0bb0a6c0581a6d3014dc4f2b3c5786738b78cf3a3d2e75656b3bab39184ff1
    reasons:
      - source: Arts. 2.º a 5.º
        text: Questions state the range in which their figures usually lie. A figure beyond it gives a warning, and no price changes. | Las preguntas indican el intervalo habitual de sus cifras. Una cifra fuera de él da un aviso, y ningún precio cambia. | As perguntas indicam o intervalo habitual dos seus valores. Um valor fora dele dá um aviso, e nenhum preço muda.
