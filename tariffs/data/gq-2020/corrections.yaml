corrections:
  - replaces: 71632ba7e0db018fda3b0d0f1dd252d6d69717aa99eae38585f117e79dffc428
    reasons:
      - source: Art. 2
        text: A taxi of eight seats is priced with a warning, because the article says fewer than eight. | El taxi de ocho plazas se tarifica con un aviso, porque el artículo dice menos de ocho. | O táxi de oito lugares é tarifado com um aviso, porque o artigo diz menos de oito.
      - source: Art. 5
        text: The policyholder has to be the owner, and declares so on the schedule. | El tomador debe ser el propietario, y lo declara en las condiciones particulares. | O tomador tem de ser o proprietário, e declara-o nas condições particulares.
      - source: Art. 6
        text: The cover includes immaterial damage, and the documents say what it covers. | La cobertura incluye los daños inmateriales, y los documentos dicen lo que cubre. | A cobertura inclui os danos imateriais, e os documentos dizem o que cobre.
  - replaces: 71e3fd7f3272577ec921836aa3ddb9e39f3f6264b24e99cca9245885bdadc403
    reasons:
      - source: Art. 7
        text: Questions state the range in which their figures usually lie. A figure beyond it gives a warning, and no price changes. | Las preguntas indican el intervalo habitual de sus cifras. Una cifra fuera de él da un aviso, y ningún precio cambia. | As perguntas indicam o intervalo habitual dos seus valores. Um valor fora dele dá um aviso, e nenhum preço muda.
