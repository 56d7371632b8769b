version: 1
sources:
  weather: { src: data/seattle-weather.csv }
columns:
  date: { label: Day }
  temp_max: { label: Highest temperature, unit: °C }
  precipitation: { label: Rain, unit: mm }
  wind: { label: Wind, unit: m/s }
parameters:
  days: { type: integer, value: 30, min: 1, max: 120, label: Days in the mean }
  rain: { type: range, value: [0, 60], min: 0, max: 60, step: 1, label: Rain (mm) }
pipelines:
  chosen:
    input: weather
    steps:
      - { op: filter, ranges: { precipitation: { param: rain } } }
  smooth:
    input: chosen
    steps:
      - { op: rolling, column: temp_max, window: { param: days }, minPeriods: 1 }
views:
  settings: { type: controls }
  years:
    title: Each day, and the rolling mean
    height: 300
    layers:
      - { type: points, input: chosen, x: date, y: temp_max, color: weather, size: 5 }
      - {
          type: lines,
          input: smooth,
          x: date,
          y: temp_max,
          agg: any(),
          lineWidth: 2,
          cmap: '#ae3ec9',
          guide: false,
          selectable: false,
        }
  winds:
    title: Wind
    height: 260
    layers:
      - { type: histogram, input: chosen, x: wind }
  rows:
    { type: table, input: chosen, height: 260, share: 2, fields: [date, weather, temp_max, precipitation] }
layout:
  - settings
  - years
  - [winds, rows]
