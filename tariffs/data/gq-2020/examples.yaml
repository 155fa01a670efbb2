examples:
  petrol_car:
    label: Petrol car of 8 CV | Turismo de gasolina de 8 CV | Ligeiro a gasolina de 8 CV
    request: '{"category": "1", "risk": {"fuel": "petrol", "power_cv": 8}}'
    minimum: 90084
  fuel_tanker:
    label: Diesel lorry with trailer and dangerous goods | Camión diésel con remolque y mercancías peligrosas | Camião a gasóleo com reboque e mercadorias perigosas
    request: '{"category": "3", "risk": {"fuel": "diesel", "power_cv": 12, "trailer": true, "dangerous_goods": true}}'
    minimum: 361226  # 331526 + 29700
  trial_plate:
    label: Trial plate for a month and a day | Matrícula de prueba por un mes y un día | Matrícula de ensaio por um mês e um dia
    request: '{"category": "1", "date": "2021-03-01", "until": "2021-04-01", "risk": {"fuel": "petrol", "power_cv": 5, "trial_plate": true}}'
    minimum: 14118  # 2 × 7059
  large_garage:
    label: Garage with six places | Taller con seis plazas | Oficina com seis lugares
    request: '{"category": "6a", "risk": {"places": 6}}'
    minimum: 616957  # 447637 + 2 × 84660
  car_and_taxi:
    label: Private car also used as a taxi | Turismo usado también como taxi | Ligeiro usado também como táxi
    request: '{"category": "1", "also": ["4a"], "risk": {"fuel": "petrol", "power_cv": 12, "seats": 5}}'
    minimum: 230513
  long_coach:
    label: Coach of 41 seats | Autocar de 41 plazas | Autocarro de 41 lugares
    request: '{"category": "4b", "risk": {"fuel": "diesel", "power_cv": 12, "seats": 41}}'
    reason: no_rate
