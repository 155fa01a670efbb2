readings:
  band:
    source: Art. 2
    text:
      en: The premium lies between the minimum and maximum columns, which stand for expense loadings of 15% and 33%. Each insurer files its own loading for approval. The minimum, maximum and levy are each rounded once, to the nearest céntimo.
      es: La prima está entre las columnas mínima y máxima, que corresponden a recargos de gestión del 15 % y el 33 %. Cada aseguradora somete su recargo a aprobación. Mínima, máxima y recargo del Fondo se redondean una vez, al céntimo más próximo.
      pt: O prémio fica entre as colunas mínima e máxima, que correspondem a cargas de gestão de 15% e 33%. Cada seguradora submete a sua carga a aprovação. O mínimo, o máximo e a taxa são arredondados uma vez, ao cêntimo mais próximo.
  zones:
    source: Anexo 1
    text:
      en: A transport plate is always zone III, and a trial plate always takes the province where its holder trades. Otherwise a foreign plate in category 1, and any carriage for third parties in category 2, is zone II. The rest go by province. The printed “Ouena” is Cuenca.
      es: La placa de transporte es siempre zona III, y la de prueba toma siempre la provincia donde ejerce su titular. Fuera de esos casos, la matrícula extranjera en la categoría 1.ª, y todo transporte para terceros en la 2.ª, son zona II. El resto va por provincia. El «Ouena» impreso es Cuenca.
      pt: A placa de transporte é sempre zona III, e a de ensaio toma sempre a província onde o titular exerce a atividade. Fora disso, a matrícula estrangeira na categoria 1, e todo o transporte para terceiros na 2, são zona II. O resto segue a província. O «Ouena» impresso é Cuenca.
  groups:
    source: Anexo 2
    text:
      en: A sports car goes by its power, a listed model by the list, and any other vehicle by the general table, where a light truck under 4 HP has no rate. A trailer and a modification together move it up only one group.
      es: El «sport» va por su potencia, el modelo relacionado por la lista, y los demás por la tabla general, donde una camioneta de menos de 4 HP no tiene tarifa. Remolque y reforma juntos suben un solo grupo.
      pt: O desportivo segue a potência, o modelo listado segue a lista, e os outros a tabela geral, onde uma camioneta com menos de 4 HP não tem tarifa. Reboque e modificação juntos sobem um só grupo.
  heavy_vehicles:
    source: Cap. III
    text:
      en: Three quarters of a bus's seats are charged without rounding. A tractor of exactly 4.25 t takes the first row. Tractors and cultivators pay one figure, trailer included.
      es: Las tres cuartas partes de las plazas de un autocar se cobran sin redondear. Un tractor de 4,25 t exactas toma la primera fila. Tractores y motocultores pagan una sola cifra, remolque incluido.
      pt: Três quartos dos lugares de um autocarro são cobrados sem arredondar. Um trator de 4,25 t exatas toma a primeira linha. Tratores e motocultivadores pagam um só valor, com o reboque incluído.
  corrections:
    source: Regla 3.4
    text:
      en: All corrections are added together and applied once to the base. A light truck gets neither the company surcharge nor the seat-belt reduction. Reductions of 100% or more go to the authority.
      es: Todas las correcciones se suman y se aplican una vez a la base. La camioneta no lleva el recargo de empresa ni la reducción por cinturones. Las reducciones del 100 % o más se consultan a la autoridad.
      pt: Todas as correções se somam e aplicam uma vez à base. A camioneta não tem o agravamento de empresa nem a redução pelos cintos. As reduções de 100% ou mais seguem para a autoridade.
  driver:
    source: Anexo 3
    text:
      en: The driver counts only for private use in category 1, with no special load or public haulage. A foreign plate takes only the surcharges for age and licence. The named driver's 10% is printed as a surcharge, but rule 3.2.4 makes it a reduction.
      es: El conductor solo cuenta en el uso particular de la categoría 1.ª, sin carga especial ni transporte público. La matrícula extranjera solo lleva los recargos por edad y permiso. El 10 % del conductor determinado figura como recargo, pero la regla 3.2.4 lo hace reducción.
      pt: O condutor só conta no uso particular da categoria 1, sem carga especial nem transporte público. A matrícula estrangeira só tem os agravamentos de idade e carta. Os 10% do condutor determinado figuram como agravamento, mas a regra 3.2.4 faz deles uma redução.
  dealer_plates:
    source: Reglas 6 y 7
    text:
      en: Trial and transport plates take no corrections and are rated in the top class, which in category 2 is a lorry of the stated weight. A trial plate's certificate names the plate alone. Transport plates hang from an open policy, with a certificate for each trip.
      es: Las placas de prueba y de transporte no llevan correcciones y se tarifican por la clase más alta, que en la categoría 2.ª es un camión del peso declarado. El certificado de prueba nombra solo la placa. Las de transporte dependen de una póliza abierta, con un certificado por viaje.
      pt: As placas de ensaio e de transporte não têm correções e são tarifadas pela classe mais alta, que na categoria 2 é um camião do peso declarado. O certificado de ensaio indica só a placa. As de transporte dependem de uma apólice aberta, com um certificado por viagem.
  short_terms:
    source: Reglas 4 y 5
    text:
      en: The short-term scale applies to the premium after its corrections. Weekend and intermittent cover is not offered. A certificate shows its last day of validity.
      es: El baremo por temporada se aplica a la prima ya corregida. No se ofrecen seguros de fin de semana ni intermitentes. El certificado indica su último día de vigencia.
      pt: A escala dos seguros temporários aplica-se ao prémio já corrigido. Não há seguros de fim de semana nem intermitentes. O certificado indica o último dia de validade.
  levy:
    source: Art. 4 y nota 2
    text:
      en: The Fund takes 3% of the maximum for the risk and its term, before the no-claims bonus and the reduction of article 3. It is shown apart, and settled by period.
      es: El Fondo percibe el 3 % de la máxima del riesgo y su duración, antes de la bonificación y de la reducción del artículo 3. Figura aparte, y se liquida por periodos.
      pt: O Fundo recebe 3% do máximo do risco e da sua duração, antes do bónus e da redução do artigo 3. Figura à parte, e é liquidado por períodos.
  bonus:
    source: Regla 3.5
    text:
      en: The bonus counts the latest years in a row with no claim of any kind. One claim starts the count again.
      es: La bonificación cuenta los últimos años seguidos sin siniestro de ninguna clase. Un siniestro reinicia la cuenta.
      pt: O bónus conta os últimos anos seguidos sem qualquer sinistro. Um sinistro reinicia a contagem.
  recoveries:
    source: Art. 3 y cláusula penal
    text:
      en: An owner who undertook to pay back property damage has to be invited to its appraisal. The penal clause applies only where annex 3 does, and only if the surcharge was not charged or the named driver's reduction was given. It recovers at most 1,500 pesetas for a claim, on however many grounds.
      es: Al propietario que se comprometió al reembolso se le debe invitar a la tasación. La cláusula penal solo rige donde rige el anexo 3, y solo si no se cobró el recargo o se dio la reducción por conductor determinado. Recobra como máximo 1.500 pesetas por siniestro, sean cuantas sean las causas.
      pt: O proprietário que se comprometeu ao reembolso deve ser convidado para a peritagem. A cláusula penal só vale onde vale o anexo 3, e só se o agravamento não foi cobrado ou foi dada a redução por condutor designado. Recupera no máximo 1500 pesetas por sinistro, sejam quantos forem os fundamentos.
  returns:
    source: Art. 5 y nota 1
    text:
      en: Insurers report premiums, expenses and claims by tariff, and the authority sets their stabilisation reserve from actual against expected claims. Of a premium, 37% is for bodily injury and 63% for property.
      es: Las aseguradoras declaran primas, gastos y siniestros por tarifa, y la autoridad fija su reserva de estabilización comparando la siniestralidad real con la prevista. De la prima, el 37 % es de daños corporales y el 63 % de materiales.
      pt: As seguradoras declaram prémios, despesas e sinistros por tarifa, e a autoridade fixa a reserva de estabilização comparando a sinistralidade real com a prevista. Do prémio, 37% é de danos corporais e 63% de materiais.
  light_lorries:
    source: Regla 2
    warns: yes
    text:
      en: A lorry of up to 3,500 kg belongs in category 1, unless it is one of the kinds that category 2 takes at any weight. Check the category.
      es: Un camión de hasta 3.500 kg corresponde a la categoría 1.ª, salvo que sea de los tipos que la 2.ª admite con cualquier peso. Compruebe la categoría.
      pt: Um camião até 3500 kg pertence à categoria 1, salvo se for de um dos tipos que a 2 admite com qualquer peso. Verifique a categoria.
