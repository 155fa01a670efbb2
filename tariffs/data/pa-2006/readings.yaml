readings:
  start:
    source: Art. 1
    text:
      en: The resolution names no starting date, so its own date is used. A premium is rounded once, to the nearest cent.
      es: La resolución no señala fecha de inicio, así que se usa la suya. La prima se redondea una vez, al centésimo más próximo.
      pt: A resolução não indica data de início, pelo que se usa a sua própria data. O prémio é arredondado uma vez, ao cêntimo mais próximo.
  periods:
    source: Art. 1
    text:
      en: The term does not change a premium. It is for the year, month, shipment or school period that its line names. A group life policy runs for a year and is billed monthly.
      es: La duración no cambia la prima. Es por el año, mes, embarque o periodo escolar que indica su ramo. El colectivo de vida dura un año y se factura cada mes.
      pt: A duração não altera o prémio. É pelo ano, mês, embarque ou período escolar que o ramo indica. O seguro de vida grupo dura um ano e é faturado mensalmente.
  missing_rates:
    source: Art. 1
    text:
      en: Glass, art, machinery, boilers, hold-ups and air cargo other than lottery tickets have no printed rate. They cannot be quoted until the authority fills their cells.
      es: Vidrio, arte, maquinaria, calderas, asaltos y la carga aérea que no sea lotería no tienen tasa impresa. No pueden cotizarse hasta que la autoridad rellene sus casillas.
      pt: Vidros, arte, máquinas, caldeiras, assaltos e carga aérea que não seja lotaria não têm taxa impressa. Não podem ser cotados até a autoridade preencher as células.
  electronic:
    source: Art. 1, Equipo electrónico
    text:
      en: Exactly one million takes the higher rate. Above it, the lower rate applies to the whole sum.
      es: Un millón exacto lleva la tasa más alta. Por encima, la más baja se aplica a toda la suma.
      pt: Um milhão exato leva a taxa mais alta. Acima disso, a mais baixa aplica-se a todo o capital.
  liability:
    source: Art. 1, Responsabilidad civil
    text:
      en: The owner's liability is charged in proportion to the area. Legal liability for fire takes 14% of the building's fire and lightning rate.
      es: La responsabilidad del propietario se cobra en proporción a la superficie. La responsabilidad legal por incendio toma el 14 % de la tasa de incendio y rayo del edificio.
      pt: A responsabilidade do proprietário é cobrada em proporção da área. A responsabilidade legal por incêndio toma 14% da taxa de incêndio e raio do edifício.
  hull_overlap:
    source: Art. 1, Casco marítimo
    warns: yes
    text:
      en: The printed bands “11 a 15” and “14 a 20” overlap. The second is taken to start at 16, so ages 14 and 15 pay the lower rate.
      es: Los tramos impresos «11 a 15» y «14 a 20» se solapan. Se entiende que el segundo empieza en 16, así que 14 y 15 años pagan la tasa menor.
      pt: Os escalões impressos «11 a 15» e «14 a 20» sobrepõem-se. Entende-se que o segundo começa em 16, pelo que 14 e 15 anos pagam a taxa menor.
  motor:
    source: Art. 1, Automóvil
    text:
      en: A motorcycle pays the light vehicles' premium for injury and its own for property. The occupants' death cover goes with both types of vehicle. Total loss cover has no age limit.
      es: La moto paga la prima de los no pesados por lesiones y la suya por propiedad ajena. La cobertura de muerte de ocupantes acompaña a ambos tipos de vehículo. La pérdida total no tiene límite de antigüedad.
      pt: O motociclo paga o prémio dos ligeiros por lesões e o seu próprio por danos materiais. A cobertura de morte de ocupantes acompanha os dois tipos de veículo. A perda total não tem limite de idade.
  bonus:
    source: Art. 1, Tabla de bonificación
    text:
      en: A year's loss ratio is all its claims, paid or not, over its premium. What passes 75% is carried into the next years until they absorb it, three at most, and a new loss adds to it and restarts the three. The bonus follows the last year's ratio with the carry that entered it.
      es: La siniestralidad de un año son todos sus siniestros, pagados o no, entre su prima. Lo que pasa del 75 % se arrastra hasta que lo absorben los años siguientes, tres como máximo, y una nueva pérdida se suma y reinicia los tres. La bonificación sigue a la del último año con el arrastre que recibió.
      pt: A sinistralidade de um ano é o total dos sinistros, pagos ou não, sobre o prémio. O que passa de 75% é reportado até os anos seguintes o absorverem, três no máximo, e uma nova perda soma-se e reinicia os três. O bónus segue a do último ano com o reporte que recebeu.
  bonus_gaps:
    source: Art. 1, Tabla de bonificación
    warns: yes
    text:
      en: The printed table leaves out loss ratios from 27.51 to 35.00 and from 41.51 to 42.50. They are given the bonus of the band that follows.
      es: La tabla impresa omite las siniestralidades de 27,51 a 35,00 y de 41,51 a 42,50. Reciben la bonificación del tramo siguiente.
      pt: A tabela impressa omite as sinistralidades de 27,51 a 35,00 e de 41,51 a 42,50. Recebem o bónus do escalão seguinte.
  one_client:
    source: Considerando 4 y Tabla de bonificación
    text:
      en: The State is a single client, so history is pooled over all its entities and insurers in three lines, which are motor, cargo and group life. A line earns a bonus once it is twelve months old. For cargo, the discount on a shipment is the credit that the resolution grants, and no other is due.
      es: El Estado es un solo cliente, así que el historial se agrupa entre todas sus entidades y aseguradoras en tres ramos, que son automóvil, transporte y colectivo de vida. Un ramo gana bonificación cuando cumple doce meses. En transporte, el descuento del embarque es el crédito que da la resolución, y no procede otro.
      pt: O Estado é um só cliente, pelo que o histórico se agrupa entre todas as suas entidades e seguradoras em três ramos, que são automóvel, transporte e vida grupo. Um ramo ganha bónus quando completa doze meses. No transporte, o desconto do embarque é o crédito que a resolução dá, e não há outro.
  special_risks:
    source: Art. 1, Riesgos especiales
    text:
      en: A special risk has no rate. Insurers make offers, and the authority records which one is chosen.
      es: El riesgo especial no tiene tasa. Las aseguradoras presentan ofertas, y la autoridad registra la escogida.
      pt: O risco especial não tem taxa. As seguradoras apresentam propostas, e a autoridade regista a escolhida.
  brokers:
    source: Art. 1, Tabla de honorarios
    text:
      en: The broker's fee is part of the premium, and unknown where the table is blank. If the tender for a broker was void, the fee may go to a brokers' association.
      es: Los honorarios del corredor forman parte de la prima, y se desconocen donde la tabla está en blanco. Si el acto público quedó desierto, pueden ir a un gremio de corredores.
      pt: Os honorários do corretor fazem parte do prémio, e são desconhecidos onde a tabela está em branco. Se o concurso ficou deserto, podem ir para uma associação de corretores.
  settling:
    source: Art. 1
    text:
      en: A loss is settled in this order. First comes a total loss and its depreciation, counted by days from the term's first day. Then come the deductible, the coinsurance and the limit. The hull's 80% coinsurance is the share that the insurer pays, and neither it nor the deductible applies to the hull's liability.
      es: La pérdida se liquida en este orden. Primero van la pérdida total y su depreciación, contada por días desde el inicio de la vigencia. Después van el deducible, el coaseguro y el límite. El coaseguro del 80 % del casco es la parte que paga la aseguradora, y ni él ni el deducible se aplican a su responsabilidad civil.
      pt: A perda é regularizada por esta ordem. Primeiro vêm a perda total e a sua depreciação, contada por dias desde o início do período. Depois vêm a franquia, o cosseguro e o limite. O cosseguro de 80% do casco é a parte que a seguradora paga, e nem ele nem a franquia se aplicam à sua responsabilidade civil.
  benefits:
    source: Art. 1, Accidentes personales y Colectivo de vida
    text:
      en: A benefit for death, disability or cancer is paid once in a term for each person, and for no more people than are insured. Medical costs are limited for each accident.
      es: El beneficio por muerte, incapacidad o cáncer se paga una vez por vigencia a cada persona, y a no más personas que las aseguradas. Los gastos médicos se limitan por accidente.
      pt: O benefício por morte, invalidez ou cancro é pago uma vez por período a cada pessoa, e a não mais pessoas do que as seguras. As despesas médicas são limitadas por acidente.
