version: 1
entries:
  - paper: lem:total
    lean: total_nil
  - paper: lem:step
    lean: Positive.step
  - paper: lem:pred
    lean: pred_lt
  - paper: lem:settle
    lean: settle_one
  - paper: lem:deep
    lean: deep_pos
  - paper: lem:height
    lean: height
