/** The keys that `use overload` takes, grouped as in `%overload::ops`. */
export const OPERATOR_GROUPS: Readonly<Record<string, string>> = {
  with_assign: "+ - * / % ** << >> x .",
  assign: "+= -= *= /= %= **= <<= >>= x= .=",
  num_comparison: "< <= >  >= == !=",
  "3way_comparison": "<=> cmp",
  str_comparison: "lt le gt ge eq ne",
  binary: "& &= | |= ^ ^= &. &.= |. |.= ^. ^.=",
  unary: "neg ! ~ ~.",
  mutators: "++ --",
  func: "atan2 cos sin exp abs log sqrt int",
  conversion: 'bool "" 0+ qr',
  iterators: "<>",
  filetest: "-X",
  dereferencing: "${} @{} %{} &{} *{}",
  matching: "~~",
  special: "nomethod fallback =",
};

export const OPERATORS: readonly string[] = Object.values(OPERATOR_GROUPS).join(" ").split(/ +/);
