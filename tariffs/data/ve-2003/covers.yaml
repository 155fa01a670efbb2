covers:
  property:
    label: Damage to property | Daños a cosas | Danos a coisas
    text: What the insured or the driver owes third parties for their property, through the vehicle's use in the country. | Lo que el asegurado o el conductor deba a terceros por sus cosas, con motivo de la circulación del vehículo en el país. | O que o segurado ou o condutor deva a terceiros pelas suas coisas, devido à circulação do veículo no país.
    damages: [property]
    accident_limit: property_limit
    source: Cláusula primera
  persons:
    label: Injury to persons | Daños a personas | Danos a pessoas
    text: What they owe third parties for injury or death. The vehicle's occupants are not covered. | Lo que deban a terceros por lesiones o muerte. No se cubre a los ocupantes del vehículo. | O que devam a terceiros por lesões ou morte. Os ocupantes do veículo não estão cobertos.
    damages: [bodily]
    accident_limit: persons_limit
    source: Cláusulas primera y tercera
