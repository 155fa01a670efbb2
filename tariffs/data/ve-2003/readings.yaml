readings:
  tax_units:
    source: Cláusula segunda
    text:
      en: Premiums and limits are in tax units, unrounded. A policy turns them into bolívars, to the nearest cent, at the value on file for the day it is issued or renewed, and keeps that value.
      es: Las primas y garantías están en unidades tributarias, sin redondear. La póliza las convierte a bolívares, al céntimo más próximo, con el valor registrado para el día de emisión o renovación, y lo conserva.
      pt: Os prémios e garantias estão em unidades tributárias, sem arredondamento. A apólice converte-os em bolívares, ao cêntimo mais próximo, pelo valor registado para o dia da emissão ou renovação, e mantém-no.
  groups:
    source: Tarifa B
    text:
      en: A band includes its upper end. A tractor unit is always group 7, and a motor tricycle of over 750 kg is rated as a goods vehicle. A four-wheel drive for over 15 passengers has no rate.
      es: Un tramo incluye su extremo superior. El chuto es siempre del grupo 7, y el motocarro de más de 750 kg se tarifica como carga. Un rústico de más de 15 pasajeros no tiene tarifa.
      pt: Um escalão inclui o seu limite superior. O trator rodoviário é sempre do grupo 7, e o triciclo com mais de 750 kg é tarifado como carga. Um todo-o-terreno com mais de 15 passageiros não tem tarifa.
  order:
    source: Tarifa B, recargos
    text:
      en: The rebate comes first. The surcharges for the risk are then added together and applied once, and the claims surcharge loads the result.
      es: Primero va la rebaja. Luego los recargos por agravación se suman y se aplican una vez, y el recargo por siniestros grava el resultado.
      pt: O desconto vem primeiro. Depois os agravamentos do risco somam-se e aplicam-se uma vez, e o agravamento por sinistros incide sobre o resultado.
  claims:
    source: Cláusula octava
    text:
      en: Only claims presented in the last period and paid before the renewal count, whatever their cause. One that is paid later loads no later period. The surcharge is never carried over, and it follows the vehicle's owner to a new insurer, whoever the policyholder is.
      es: Solo cuentan los siniestros presentados en el último periodo e indemnizados antes de la renovación, sea cual sea su causa. El que se paga después no recarga otro periodo. El recargo nunca se acumula, y sigue al propietario del vehículo a otra aseguradora, sea quien sea el tomador.
      pt: Só contam os sinistros participados no último período e indemnizados antes da renovação, seja qual for a causa. O que é pago depois não agrava outro período. O agravamento nunca se acumula, e segue o proprietário do veículo para outra seguradora, seja quem for o tomador.
  high_claims:
    source: Cláusulas sexta y octava
    text:
      en: A high-claims vehicle has no printed price, and its policy still renews. It pays the price for five claims until the authority sets one, and then the difference.
      es: El vehículo de alta siniestralidad no tiene precio impreso, y su póliza se renueva igualmente. Paga el precio de cinco siniestros hasta que la autoridad fije uno, y después la diferencia.
      pt: O veículo de alta sinistralidade não tem preço impresso, e a sua apólice renova-se na mesma. Paga o preço de cinco sinistros até a autoridade fixar um, e depois a diferença.
