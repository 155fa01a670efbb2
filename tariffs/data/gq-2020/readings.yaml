readings:
  floor:
    source: Arts. 1 y 3
    text:
      en: The tables give the least that may be charged. Wider cover may be agreed, and is recorded apart from the compulsory premium. There is no bonus-malus and no levy.
      es: Las tablas dan lo mínimo que puede cobrarse. Puede pactarse más cobertura, que se registra aparte de la prima obligatoria. No hay bonus-malus ni recargos de terceros.
      pt: As tabelas dão o mínimo que se pode cobrar. Pode acordar-se mais cobertura, registada à parte do prémio obrigatório. Não há bónus-malus nem taxas.
  power_bands:
    source: Anexo
    text:
      en: Petrol engines use the first column of power bands and diesel engines the second, where 1 CV takes the first row. Categories 7 and 8 have one column for every fuel.
      es: La gasolina usa la primera columna de tramos y el diésel la segunda, en la que 1 CV toma la primera fila. Las categorías 7 y 8 tienen una sola columna para todo combustible.
      pt: A gasolina usa a primeira coluna de escalões e o gasóleo a segunda, na qual 1 CV toma a primeira linha. As categorias 7 e 8 têm uma só coluna para todos os combustíveis.
  gas_and_hybrids:
    source: Art. 7
    warns: yes
    text:
      en: The decree names gas and hybrid engines but gives them no table. They are rated as petrol.
      es: El decreto nombra los motores de gas e híbridos pero no les da tabla. Se tarifican como gasolina.
      pt: O decreto refere os motores a gás e híbridos mas não lhes dá tabela. São tarifados como gasolina.
  term:
    source: Art. 9
    text:
      en: Cover is annual. Only a trial plate runs for less, three months at most, and pays the monthly figure for every month begun.
      es: La cobertura es anual. Solo la matrícula de prueba dura menos, tres meses como máximo, y paga la cifra mensual por cada mes iniciado.
      pt: A cobertura é anual. Só a matrícula de ensaio dura menos, três meses no máximo, e paga o valor mensal por cada mês iniciado.
  several_uses:
    source: Art. 2
    text:
      en: A vehicle with several uses is rated in each of their categories and pays the dearest. If one of them cannot be rated, neither can the vehicle.
      es: Un vehículo de uso múltiple se tarifica en cada una de sus categorías y paga la más cara. Si una no puede tarificarse, tampoco el vehículo.
      pt: Um veículo de uso múltiplo é tarifado em cada uma das suas categorias e paga a mais cara. Se uma não puder ser tarifada, o veículo também não.
  recorded_only:
    source: Art. 7
    text:
      en: The vehicle's values, load, area of use and usual driver go on the policy and leave the minimum unchanged.
      es: Los valores del vehículo, la carga, la zona y el conductor habitual constan en la póliza y no alteran el mínimo.
      pt: Os valores do veículo, a carga, a zona e o condutor habitual constam da apólice e não alteram o mínimo.
  taxis:
    source: Anexo, categoría 4A
    text:
      en: Taxis are rated from 2 to 8 seats, as tabled, although article 2 says fewer than eight. The six pairs of columns are the six usual power bands.
      es: Los taxis se tarifican de 2 a 8 plazas, como en la tabla, aunque el artículo 2 dice menos de ocho. Los seis pares de columnas son los seis tramos habituales.
      pt: Os táxis são tarifados de 2 a 8 lugares, como na tabela, embora o artigo 2 diga menos de oito. Os seis pares de colunas são os seis escalões habituais.
  buses:
    source: Anexo, categoría 4B
    text:
      en: Only 9 to 40 seats and the four upper power bands have a rate. The heading “Diésel 1.5-7” means 5 to 7 CV.
      es: Solo tienen tarifa de 9 a 40 plazas y los cuatro tramos superiores. El encabezado «Diésel 1.5-7» significa de 5 a 7 CV.
      pt: Só têm tarifa de 9 a 40 lugares e os quatro escalões superiores. O cabeçalho «Diésel 1.5-7» significa de 5 a 7 CV.
  extra_passengers:
    source: Anexo, categoría 4C
    warns: yes
    text:
      en: The supplement is taken to be due for each passenger declared beyond the seats, or once for the vehicle when their number is open. Its first block goes with the three lower power bands and its second with the three upper.
      es: Se entiende que la sobreprima se debe por cada pasajero declarado además de las plazas, o una vez por vehículo si su número es indeterminado. Su primer bloque va con los tres tramos inferiores y el segundo con los tres superiores.
      pt: Entende-se que o sobreprémio é devido por cada passageiro declarado além dos lugares, ou uma vez por veículo se o número for indeterminado. O primeiro bloco vale para os três escalões inferiores e o segundo para os três superiores.
  ranges:
    source: Anexo, categoría 5A
    text:
      en: A cell printed as a range sets its lower end as the minimum. A moped's minimum is zero.
      es: Una casilla impresa como intervalo fija como mínimo su extremo inferior. El mínimo de un ciclomotor es cero.
      pt: Uma célula impressa como intervalo fixa como mínimo o seu limite inferior. O mínimo de um ciclomotor é zero.
  places:
    source: Anexo, categorías 6A y 6B
    text:
      en: Each row is the whole premium for that many places. Every place after the last row adds the supplement.
      es: Cada fila es la prima total para ese número de plazas. Cada plaza después de la última fila añade el suplemento.
      pt: Cada linha é o prémio total para esse número de lugares. Cada lugar depois da última linha acrescenta o suplemento.
  driving_schools:
    source: Anexo, categoría 7
    text:
      en: In table 7.1 the row “7 a 14” means 7 to 10 CV. For two wheels, the first row includes 50 cc.
      es: En la tabla 7.1 la fila «7 a 14» significa de 7 a 10 CV. En dos ruedas, la primera fila incluye los 50 cc.
      pt: Na tabela 7.1 a linha «7 a 14» significa de 7 a 10 CV. Em duas rodas, a primeira linha inclui os 50 cc.
  light_goods:
    source: Anexo, categoría 8
    warns: yes
    text:
      en: The middle pair of columns has no heading. It is taken to be for goods vehicles under 3.5 t.
      es: El par central de columnas no tiene encabezado. Se entiende que es para vehículos de mercancías de menos de 3,5 t.
      pt: O par central de colunas não tem cabeçalho. Entende-se que é para veículos de mercadorias com menos de 3,5 t.
  machinery:
    source: Anexo, categoría 9
    warns: yes
    text:
      en: The headings tie port units to petrol and other units to diesel. For any other pairing, the fuel chooses the row and the kind of unit the columns.
      es: Los encabezados unen las unidades portuarias a la gasolina y las demás al diésel. En otra combinación, el combustible elige la fila y el tipo de unidad las columnas.
      pt: Os cabeçalhos ligam as unidades portuárias à gasolina e as outras ao gasóleo. Noutra combinação, o combustível escolhe a linha e o tipo de unidade as colunas.
  earlier_contracts:
    source: Disposición transitoria
    text:
      en: The parties may agree to bring a contract from before 2021 onto this tariff. That is done by endorsement.
      es: Las partes pueden acordar adaptar a esta tarifa un contrato anterior a 2021. Se hace mediante suplemento.
      pt: As partes podem acordar adaptar a esta tarifa um contrato anterior a 2021. Faz-se por ata adicional.
  eight_seats:
    source: Art. 2, categoría IV
    warns: yes
    text:
      en: Article 2 defines a taxi as having fewer than eight seats, yet the table has a row for eight. That row is used.
      es: El artículo 2 define el taxi como de menos de ocho plazas, pero la tabla tiene una fila para ocho. Se usa esa fila.
      pt: O artigo 2 define o táxi como tendo menos de oito lugares, mas a tabela tem uma linha para oito. Usa-se essa linha.
