covers:
  liability:
    label: Liability to third parties | Responsabilidad civil frente a terceros | Responsabilidade civil perante terceiros
    text: Material, bodily and immaterial damage that a road accident causes to third parties. | Daños materiales, corporales e inmateriales que un accidente de circulación cause a terceros. | Danos materiais, corporais e imateriais que um acidente de viação cause a terceiros.
    damages: [bodily, property, immaterial]
    source: Art. 6
