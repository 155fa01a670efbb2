# The starter workbooks. Every name and figure here is invented. The prices are whole thousands, so that they hold
# under the rounding of any draft that a starter is imported into.
shared:
  - &invented {en: Invented example, es: Ejemplo inventado, pt: Exemplo inventado, fr: Exemple inventé}
  - &notes {en: Notes, es: Notas, pt: Notas, fr: Notes}
  - &category {en: Category, es: Categoría, pt: Categoria, fr: Catégorie}
  - &price {en: Price, es: Precio, pt: Preço, fr: Prix}
  - &premium {en: Annual premium, es: Prima anual, pt: Prémio anual, fr: Prime annuelle}
  - &percent {en: Percentage, es: Porcentaje, pt: Percentagem, fr: Pourcentage}
  - &car {en: Car, es: Turismo, pt: Ligeiro, fr: Voiture}
  - &motorcycle {en: Motorcycle, es: Motocicleta, pt: Motociclo, fr: Motocyclette}
  - &lorry {en: Lorry, es: Camión, pt: Camião, fr: Camion}
  - &tractor_unit {en: Tractor unit, es: Cabeza tractora, pt: Trator rodoviário, fr: Tracteur routier}
  - &power {en: Power, es: Potencia, pt: Potência, fr: Puissance}
  - &zone {en: Zone, es: Zona, pt: Zona, fr: Zone}
  - &city {en: City, es: Ciudad, pt: Cidade, fr: Ville}
  - &country {en: Countryside, es: Campo, pt: Campo, fr: Campagne}
  - &island {en: Island, es: Isla, pt: Ilha, fr: Île}
  - &building {en: Building, es: Edificio, pt: Edifício, fr: Bâtiment}
  - &sum {en: Sum insured, es: Suma asegurada, pt: Capital seguro, fr: Somme assurée}
  - &use {en: Use, es: Uso, pt: Utilização, fr: Usage}
  - &home {en: Home, es: Vivienda, pt: Habitação, fr: Habitation}
  - &workshop {en: Workshop, es: Taller, pt: Oficina, fr: Atelier}
  - &least {en: Minimum premium, es: Prima mínima, pt: Prémio mínimo, fr: Prime minimale}
  - &trailer {en: With a trailer, es: Con remolque, pt: Com reboque, fr: Avec remorque}
  - &hire {en: For hire, es: De alquiler, pt: De aluguer, fr: En location}
  - &short {en: Short-term scale, es: Escala de corto plazo, pt: Escala de curto prazo, fr: Barème de courte durée}
  - &months {en: Months, es: Meses, pt: Meses, fr: Mois}
  - &stamp {en: Stamp duty, es: Timbre, pt: Imposto do selo, fr: Droit de timbre}
  - &levies {en: Levies, es: Gravámenes, pt: Encargos, fr: Taxes}
  - &yes {en: "Yes", es: Sí, pt: Sim, fr: Oui}
  - &class {en: Bonus-malus class, es: Clase de bonus-malus, pt: Classe de bónus-malus, fr: Classe de bonus-malus}
  - &by_class {en: Bonus or malus, es: Bonificación o recargo, pt: Bónus ou agravamento, fr: Réduction ou majoration}
  - &cars
    - [code, label, source]
    - [car, *car, *invented]
  - &power_question [power, *power, whole, kW, *invented]
  - &by_power
    - [*power, *premium, *notes]
    - ["<=70", 20000, *invented]
    - [71..120, 30000, *invented]
    - [">120", 50000, *invented]

decree:
  reference: *invented
  notice:
    en: The figures of this tariff are invented, and have no legal effect.
    es: Las cifras de esta tarifa son inventadas y carecen de efectos legales.
    pt: Os valores desta tarifa são inventados e não têm efeitos legais.
    fr: Les chiffres de ce tarif sont inventés et n'ont aucun effet juridique.
  regime: fixed
  currency: XTS
  rounding_unit: 1

jurisdiction: {code: example, name: *invented, authority: *invented}

starters:
  flat:
    title:
      en: A flat price by category
      es: Un precio fijo por categoría
      pt: Um preço fixo por categoria
      fr: Un prix fixe par catégorie
    about:
      en: Each category has one price, and nothing else is asked.
      es: Cada categoría tiene un solo precio y no se pregunta nada más.
      pt: Cada categoria tem um só preço e nada mais é perguntado.
      fr: Chaque catégorie a un seul prix, et rien d'autre n'est demandé.
    sheets:
      categories:
        - [code, label, source]
        - [motorcycle, *motorcycle, *invented]
        - [car, *car, *invented]
        - [lorry, *lorry, *invented]
        - [tractor_unit, *tractor_unit, *invented]
      steps:
        - [code, label, kind, rows, amount, source]
        - [premiums, *premium, base, category, "", *invented]
      premiums:
        - [*category, *premium, *notes]
        - [*motorcycle, 10000, *invented]
        - [*car, 30000, *invented]
        - [*lorry, 50000, *invented]
        - [*tractor_unit, {en: 120% of Lorry, es: 120% de Camión, pt: 120% de Camião, fr: 120% de Camion}, *invented]
      published_prices:
        - [*category, *price, *notes]
        - [*car, 30000, *invented]
        - [*tractor_unit, 60000, *invented]
    offers: [[premiums, 1, categories, 2], [published_prices, 1, categories, 2]]

  bands:
    title:
      en: One table of bands
      es: Una tabla por tramos
      pt: Uma tabela por escalões
      fr: Un barème par tranches
    about:
      en: The price depends on one number, such as the power or the seats.
      es: El precio depende de un número, como la potencia o las plazas.
      pt: O preço depende de um número, como a potência ou os lugares.
      fr: Le prix dépend d'un nombre, comme la puissance ou les places.
    sheets:
      categories: *cars
      questions:
        - [code, label, kind, unit, source]
        - *power_question
      steps:
        - [code, label, kind, rows, amount, source]
        - [premiums, *premium, base, power, "", *invented]
      premiums: *by_power
      published_prices:
        - [*category, *power, *price, *notes]
        - [*car, 70, 20000, *invented]
        - [*car, 71, 30000, *invented]
    offers: [[published_prices, 1, categories, 2]]

  two-way:
    title:
      en: A two-way table
      es: Una tabla de doble entrada
      pt: Uma tabela de dupla entrada
      fr: Un tableau à double entrée
    about:
      en: One question gives the row and another the column, such as the zone and the power.
      es: Una pregunta da la fila y otra la columna, como la zona y la potencia.
      pt: Uma pergunta dá a linha e outra a coluna, como a zona e a potência.
      fr: Une question donne la ligne et une autre la colonne, comme la zone et la puissance.
    sheets:
      categories: *cars
      questions:
        - [code, label, kind, unit, source]
        - [zone, *zone, choice, "", *invented]
        - *power_question
      steps:
        - [code, label, kind, rows, columns, amount, source]
        - [premiums, *premium, base, zone, power, "", *invented]
      premiums:
        - [*zone, "<=70", 71..120, ">120", *notes]
        - [*city, 25000, 36000, 55000, *invented]
        - [*country, 20000, 30000, 45000, *invented]
        - [*island, 15000, 22000, {en: impossible, es: imposible, pt: impossível, fr: impossible}, *invented]
      published_prices:
        - [*category, *zone, *power, *price, *notes]
        - [*car, *city, 100, 36000, *invented]
        - [*car, *island, 60, 15000, *invented]
    offers: [[published_prices, 1, categories, 2], [published_prices, 2, premiums, 1]]

  sum-insured:
    title:
      en: A percentage of a sum insured
      es: Un porcentaje de la suma asegurada
      pt: Uma percentagem do capital seguro
      fr: Un pourcentage de la somme assurée
    about:
      en: A rate is applied to an amount that is asked for, with a minimum premium.
      es: Se aplica una tasa a un importe que se pregunta, con una prima mínima.
      pt: Aplica-se uma taxa a um montante que é perguntado, com um prémio mínimo.
      fr: Un taux s'applique à un montant demandé, avec une prime minimale.
    sheets:
      categories:
        - [code, label, object_kind, source]
        - [building, *building, other, *invented]
      questions:
        - [code, label, kind, source]
        - [use, *use, choice, *invented]
        - [sum_insured, *sum, number, *invented]
      steps:
        - [code, label, kind, rows, amount, applies_to, source]
        - [rates, *premium, rate, use, "", sum_insured, *invented]
        - [least, *least, minimum, "", 5000, "", *invented]
      rates:
        - [*use, *percent, *notes]
        - [*home, 0.2, *invented]
        - [*workshop, 0.5, *invented]
      published_prices:
        - [*category, *use, *sum, *price, *notes]
        - [*building, *workshop, 4000000, 20000, *invented]
        - [*building, *home, 1000000, 5000, *invented]
    offers: [[published_prices, 1, categories, 2], [published_prices, 2, rates, 1]]

  surcharges:
    title:
      en: A table with surcharges and a short-term scale
      es: Una tabla con recargos y escala de corto plazo
      pt: Uma tabela com agravamentos e escala de curto prazo
      fr: Un barème avec majorations et courtes durées
    about:
      en: Percentages are added when an answer is yes, a shorter cover pays part of the year, and a fee comes on top.
      es: Se añaden porcentajes si la respuesta es sí, un plazo menor paga parte del año y se suma un derecho fijo.
      pt: Somam-se percentagens se a resposta for sim, um prazo menor paga parte do ano e acresce um valor fixo.
      fr: Des majorations s'ajoutent si la réponse est oui, une durée courte paie une part de l'année, plus un droit.
    sheets:
      categories: *cars
      questions:
        - [code, label, kind, unit, source]
        - *power_question
        - [trailer, *trailer, yes_no, "", *invented]
        - [hire, *hire, yes_no, "", *invented]
      steps:
        - [code, label, kind, rows, amount, when, source]
        - [premiums, *premium, base, power, "", "", *invented]
        - [trailer_surcharge, *trailer, surcharge, "", 20, trailer, *invented]
        - [hire_surcharge, *hire, surcharge, "", 50, hire, *invented]
        - [short_term, *short, scale, months, "", "", *invented]
        - [stamp, *stamp, fee, "", 1000, "", *invented]
      premiums: *by_power
      short_term:
        - [*months, *percent, *notes]
        - ["<=3", 40, *invented]
        - [4..6, 60, *invented]
        - [7..9, 80, *invented]
        - [10..12, 100, *invented]
      published_prices:
        - [*category, *power, *trailer, *hire, *months, *price, *levies, *notes]
        - [*car, 100, *yes, "", "", 36000, 1000, *invented]
        - [*car, 130, "", *yes, 6, 45000, 1000, *invented]
    offers: [[published_prices, 1, categories, 2]]

  bonus-malus:
    title:
      en: A table with bonus-malus classes
      es: Una tabla con clases de bonus-malus
      pt: Uma tabela com classes de bónus-malus
      fr: Un barème avec classes de bonus-malus
    about:
      en: The sheet “moves” gives next year's class for each class and number of claims. Each class pays a percentage.
      es: La hoja «moves» da la clase siguiente según la clase y el número de siniestros. Cada clase paga un porcentaje.
      pt: A folha «moves» dá a classe seguinte segundo a classe e o número de sinistros. Cada classe paga uma percentagem.
      fr: La feuille « moves » donne la classe suivante selon la classe et les sinistres. Chacune paie un pourcentage.
    sheets:
      categories: *cars
      questions:
        - [code, label, kind, unit, source]
        - *power_question
      schemes:
        - [code, label, kind, start, table, source]
        - [bonus_class, *class, class_matrix, 3, moves, *invented]
      steps:
        - [code, label, kind, rows, amount, source]
        - [premiums, *premium, base, power, "", *invented]
        - [by_class, *by_class, scale, bonus_class, "", *invented]
      premiums: *by_power
      moves:
        - [*class, 0, 1, ">=2", *notes]
        - [1, 1, 3, 5, *invented]
        - [2, 1, 4, 5, *invented]
        - [3, 2, 4, 5, *invented]
        - [4, 3, 5, 5, *invented]
        - [5, 4, 5, 5, *invented]
      by_class:
        - [*class, *percent, *notes]
        - [1, 80, *invented]
        - [2, 90, *invented]
        - [3, 100, *invented]
        - [4, 120, *invented]
        - [5, 150, *invented]
      published_prices:
        - [*category, *power, *price, *notes]
        - [*car, 100, 30000, *invented]
    offers: [[published_prices, 1, categories, 2]]
