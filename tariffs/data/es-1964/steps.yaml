# A question that does not apply counts as its default. That is how trial and transport plates escape the corrections.
shared:
  - &zone {sets: zone, label: Zone | Zona | Zona, reading: zones}
  - &listed_group {sets: listed_group, categories: [1], label: Vehicle's group | Grupo del vehículo | Grupo do veículo, reading: groups}
  - &base_premium Base premium | Prima base | Prémio base
  - &correction {stack: corrections, reading: corrections}
  - &use {<<: *correction, label: Correction for use | Corrección por el uso | Correção pela utilização}

schemes:
  clean_years:
    kind: claim_free_periods
    label: Years in a row without a claim | Años seguidos sin siniestro | Anos seguidos sem sinistro
    source: Regla 3.5

steps:
  foreign_reimbursement:
    refusal: invalid
    when: reimburses_property_damage and plate in ("foreign", "transport")
    field: reimburses_property_damage
    label: Only the owner of a vehicle registered in Spain may undertake to pay back damage. | Solo el propietario de un vehículo matriculado en España puede comprometerse al reembolso. | Só o proprietário de um veículo matriculado em Espanha pode comprometer-se ao reembolso.
    source: Art. 3
  passenger_use:
    refusal: invalid
    when: plate in ("ordinary", "foreign") and use in ("regular_line", "coach_hire") and kind <> "bus"
    categories: [2]
    field: use
    label: That use is for buses only. Change the use or the kind of vehicle. | Ese uso es solo para autocares. Cambie el uso o el tipo de vehículo. | Essa utilização é só para autocarros. Altere a utilização ou o tipo de veículo.
    source: Anexo 4
  several_trailers:
    refusal: referral
    when: trailers > 1
    categories: [2]
    field: trailers
    label: The Guarantee Fund has to be consulted about more than one trailer. | Con más de un remolque hay que consultar al Fondo de Garantía. | Com mais de um reboque é preciso consultar o Fundo de Garantia.
    source: Cap. III, 2.1

  # The zone: the first of these that holds
  transport_plate_zone: {<<: *zone, value: 3, when: plate = "transport", source: Regla 7}
  foreign_plate_zone: {<<: *zone, value: 2, when: plate = "foreign", categories: [1], source: "Cap. II, 4"}
  third_party_zone:
    <<: *zone
    value: 2
    when: plate <> "trial" and (third_party_transport or use = "third_party_tractor" or public_haulage <> "none")
    categories: [2]
    source: Cap. III, 2
  province_zone: {<<: *zone, value: table("zones"), source: Anexo 1}

  # Category 1
  top_group:
    <<: *listed_group
    value: if(given(max_group), max_group, 7)
    when: plate in ("trial", "transport")
    source: Reglas 6 y 7
    reading: dealer_plates
  sport_group:
    <<: *listed_group
    value: if(power_hp <= 10, 6, 7)
    when: sport
    source: Anexo 2, observación tercera
  model_group: {<<: *listed_group, value: table("models"), when: given(model), source: Anexo 2}
  power_group:
    <<: *listed_group
    value: if(body = "car", table("car_groups"), table("light_truck_groups"))
    source: Anexo 2, tabla general
  raised_group:
    value: listed_group + 1
    sets: group
    when: (modified or trailer) and listed_group < 7
    categories: [1]
    label: One group up, for a trailer or modification | Un grupo más, por remolque o reforma | Um grupo acima, por reboque ou modificação
    source: Anexo 2, observación segunda
  same_group:
    value: listed_group
    sets: group
    hidden: yes
    categories: [1]
    label: Group | Grupo | Grupo
    source: Anexo 2
  base_1: {base: table("base_1"), categories: [1], label: *base_premium, source: "Cap. II, tarifa base"}
  top_group_supplement:
    surcharge: 15
    when: (modified or trailer) and listed_group = 7
    categories: [1]
    label: Trailer or modification in group 7 | Remolque o reforma en el grupo 7 | Reboque ou modificação no grupo 7
    source: Anexo 2, observación segunda

  # Category 2
  rated_kind:
    value: if(plate in ("trial", "transport"), "truck", kind)
    hidden: yes
    categories: [2]
    label: Kind that is rated | Tipo que se tarifica | Tipo que é tarifado
    source: Reglas 6 y 7
    reading: dealer_plates
  light_lorry:
    warning: light_lorries
    when: rated_kind = "truck" and weight_t <= 3.5
    categories: [2]
    source: Regla 2
  base_2:
    base: table("base_2", row = if(rated_kind = "farm_tractor", if(weight_t <= 4.25, "light_tractor", "heavy_tractor"), rated_kind))
    categories: [2]
    label: *base_premium
    source: Cap. III, tarifa base
    reading: heavy_vehicles
  tonnes:
    base: ceil(weight_t) * table("base_2", row = if(rated_kind = "truck", "truck_tonne", "industrial_tonne"))
    when: rated_kind in ("truck", "industrial")
    categories: [2]
    label: Supplement for each tonne or part | Sobreprima por tonelada o fracción | Sobreprémio por tonelada ou fração
    source: Cap. III, tarifa base, a) y b)
  passengers:
    base: seats * 0.75 * table("base_2", row = "passenger")
    when: rated_kind = "bus"
    categories: [2]
    label: Supplement for passengers, on 75% of the seats | Sobreprima por viajeros, sobre el 75 % de las plazas | Sobreprémio por passageiros, sobre 75% dos lugares
    source: Cap. III, 2.2
  trailer_tonnes:
    base: ceil(trailer_weight_t) * table("base_2", row = "trailer_tonne")
    when: given(trailer_weight_t)
    categories: [2]
    label: Supplement for the trailer | Sobreprima por el remolque | Sobreprémio pelo reboque
    source: Cap. III, tarifa base, e)

  # Category 3
  base_3:
    base: table("base_3")
    when: plate in ("ordinary", "foreign")
    categories: [3]
    label: *base_premium
    source: Cap. IV, 2.1
  top_class_3:
    base: table("base_3", engine_cc = if(given(max_engine_cc), max_engine_cc, 351))
    when: plate in ("trial", "transport")
    categories: [3]
    label: Base premium of the highest class | Prima base de la clase más alta | Prémio base da classe mais alta
    source: Reglas 6 y 7
    reading: dealer_plates

  # Corrections
  young:
    value: given(driver_age) and driver_age < if(driver_sex = "male", 25, 21)
    hidden: yes
    categories: [1]
    label: Young driver | Conductor joven | Condutor jovem
    source: Anexo 3, 2
  novice:
    value: given(licence_years) and licence_years < 1
    hidden: yes
    categories: [1]
    label: New driver | Conductor novel | Condutor recém-encartado
    source: Anexo 3, 3
  profession_correction:
    <<: *correction
    surcharge: table("professions")
    when: profession <> "none"
    categories: [1]
    label: Driver's profession | Profesión del conductor | Profissão do condutor
    source: Anexo 3, 1
  young_driver:
    <<: *correction
    surcharge: 20
    when: young
    categories: [1]
    label: Man under 25 or woman under 21 | Hombre menor de 25 años o mujer menor de 21 | Homem com menos de 25 anos ou mulher com menos de 21
    source: Anexo 3, 2
  new_licence:
    <<: *correction
    surcharge: if(young, 30, 15)
    when: novice
    categories: [1]
    label: Licence held for under a year | Permiso de menos de un año | Carta com menos de um ano
    source: Anexo 3, 3
  named_driver_discount:
    <<: *correction
    discount: 10
    when: named_driver and not young and not novice
    categories: [1]
    label: Named driver | Conductor determinado | Condutor determinado
    source: Anexo 3, 4, y regla 3.2.4
    reading: driver
  use_1:
    <<: *use
    surcharge: table("uses_1")
    when: use <> "private" and not (use = "company" and body = "light_truck")
    categories: [1]
    source: Anexo 4
  seat_belts:
    <<: *correction
    discount: 10
    when: two_seat_belts
    categories: [1]
    label: Two seat belts | Dos cinturones de seguridad | Dois cintos de segurança
    source: Anexo 4
  use_2:
    <<: *use
    surcharge: table("uses_2")
    when: use <> "general" and plate <> "trial"
    categories: [2]
    source: Anexo 4
  load_correction:
    <<: *correction
    surcharge: table("loads")
    when: cargo <> "none"
    categories: [1, 2]
    label: Special load | Carga especial | Carga especial
    source: Anexo 4
  haulage_correction:
    <<: *correction
    surcharge: table("haulage")
    when: public_haulage <> "none" and plate <> "trial"
    categories: [1, 2]
    label: Public haulage | Transporte público de mercancías | Transporte público de mercadorias
    source: Anexo 4
  generator_discount:
    <<: *correction
    discount: 20
    when: generator
    categories: [1, 2]
    label: Generator vehicle | Vehículo electrógeno | Veículo eletrogéneo
    source: Anexo 4
  sidecar_surcharge:
    <<: *correction
    surcharge: 20
    when: sidecar
    categories: [3]
    label: Sidecar | Sidecar | Carro lateral
    source: Cap. IV, 3 a
  use_3: {<<: *use, surcharge: table("uses_3"), when: use <> "private", categories: [3], source: "Cap. IV, 3"}
  nothing_left:
    refusal: referral
    when: corrections <= -100
    field: use
    label: The reductions add up to the whole premium, which the Order does not provide for. | Las reducciones suman toda la prima, caso que la Orden no prevé. | As reduções somam todo o prémio, caso que a Ordem não prevê.
    source: Regla 3.4

  short_term:
    scale: if(days <= 30, table("scale_by_days"), table("scale_by_months"))
    when: not annual
    label: Cover for less than a year | Seguro por temporada | Seguro temporário
    source: Regla 5
    reading: short_terms
  guarantee_fund:
    levy: 3
    on_maximum: yes
    label: Guarantee Fund | Fondo Nacional de Garantía | Fundo de Garantia
    source: Art. 4
    reading: levy
  no_claims_bonus:
    discount: table("no_claims")
    when: clean_years >= 2
    label: No-claims bonus | Bonificación por no siniestro | Bónus por ausência de sinistros
    source: Regla 3.5
    reading: bonus
  owner_reimburses:
    scale: 37
    when: reimburses_property_damage
    label: The owner pays back damage to property | El propietario reembolsa los daños a las cosas | O proprietário reembolsa os danos materiais
    source: Art. 3
