covers:
  liability:
    label: Compulsory liability cover | Responsabilidad civil obligatoria | Responsabilidade civil obrigatória
    text: Injury to persons and damage to property that the use of the vehicle causes to third parties. | Daños corporales y a las cosas que el uso del vehículo cause a terceros. | Danos corporais e materiais que a utilização do veículo cause a terceiros.
    damages: [bodily, property]
    source: Art. 1 y nota 1
