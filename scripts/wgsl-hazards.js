// Finds valid WGSL that some browser or GPU refuses or gets wrong, which tests on a software GPU would not show.
// It goes by declarations, without inferring every type, and lets pass what it cannot be sure of.
import { callsIn, declarationsOf, listsIn, split, textOf, tokensOf, unwrapped } from './wgsl-tokens.js';

const COMPARES = /^(==|!=|<|>|<=|>=|&&|\|\|)$/;
const ASSIGNS = /^((<<|>>|[-+*/%&|^])?=|\+\+|--)$/;
const VECTOR_OR_MATRIX = /^(ptr<\w+, *)?(vec|mat)\d/;
const WRITES_ATOMIC = /^atomic(?!Load)[A-Z]/;

/** What a function's names stand for: the `type` of each, or the `value` that it starts with. */
function localsOf({ parameters, body }) {
  const locals = new Map(parameters.map(([name, type]) => [name, { type }]));
  for (const statement of listsIn(body).flatMap((list) => split(list, ';', '{'))) {
    const at = statement.findIndex(({ text }) => /^(let|var|const)$/.test(text));
    if (at < 0) continue;
    const [name, mark, ...rest] = statement.slice(at + 1);
    locals.set(name.text, mark?.text === ':' ? { type: rest[0].text } : { value: rest });
  }
  return locals;
}

/** The type of an expression, or '' if that is not plain to see. Comparisons count as `bool`, even of vectors. */
function typeOf(expression, scope) {
  const tokens = unwrapped(expression);
  const [first, second] = tokens;
  if (!first) return '';
  if (/^(!|true|false)$/.test(first.text) || tokens.some(({ text }) => COMPARES.test(text))) return 'bool';
  if (isLogic(tokens, scope)) return 'bool';
  if (tokens.length === 2 && second.text === '(') {
    if (/^(any|all)$/.test(first.text)) return 'bool';
    if (first.text === 'select') return typeOf(split(second.items, ',')[0], scope);
    return scope.functions.get(first.text)?.result ?? first.text;
  }
  if (first.text === '*' && tokens.length === 2) return typeOf([second], scope);
  if (tokens.at(-2)?.text === '.') {
    const members = [...scope.structs.values()].flat().filter(([name]) => name === tokens.at(-1).text);
    const types = new Set(members.map(([, type]) => type));
    return types.size === 1 ? members[0][1] : '';
  }
  if (tokens.length > 1) return '';
  const { type, value } = scope.locals.get(first.text) ?? scope.variables.get(first.text) ?? {};
  // A name in its own first value is an outer one.
  const outer = new Map(scope.locals);
  outer.delete(first.text);
  return type ?? (value ? typeOf(value, { ...scope, locals: outer }) : '');
}

/** Whether an expression joins booleans with & or |. */
function isLogic(expression, scope) {
  const operands = split(unwrapped(expression), '&', '|');
  return operands.length > 1 && operands.some((operand) => typeOf(operand, scope) === 'bool');
}

/** A function's body, and those of all that it calls. */
function bodiesReached(body, { functions }) {
  const bodies = new Set([body]);
  for (const each of bodies)
    for (const { text } of callsIn(each)) if (functions.has(text)) bodies.add(functions.get(text).body);
  return [...bodies];
}

function* logicAsArgument({ body }, scope) {
  for (const { text, line, args } of callsIn(body)) {
    const members = scope.structs.get(text);
    const isHazard = (argument, i) =>
      members
        ? members[i]?.[1] === 'bool' && split(unwrapped(argument), '&', '|').length > 1
        : (/^(array|vec\d)(<|$)/.test(text) || (text === 'select' && i < 2)) && isLogic(argument, scope);
    if (args.some(isHazard))
      yield [
        line,
        `Metal makes an int of bool & bool or bool | bool, which ${text}() may refuse. Name it with let first.`,
      ];
  }
}

/** Each assignment's left side, as its last few tokens. */
const targetsIn = (body) =>
  listsIn(body).flatMap((list) =>
    list.flatMap(({ text }, end) => {
      if (!ASSIGNS.test(text)) return [];
      let start = end - 1;
      while (start > 0 && (/^[.[]$/.test(list[start].text) || list[start - 1].text === '.')) start--;
      return [list.slice(start, end)];
    }),
  );

function* unportableWrites({ body }, scope) {
  for (const target of targetsIn(body)) {
    const last = target.at(-1);
    const owner = target.slice(0, last.text === '[' ? -1 : -2);
    const isBuffer = scope.variables.get(target[0].text)?.space.includes('storage');
    const type =
      owner.at(-1)?.text === '['
        ? typeOf(owner.slice(0, -1), scope).replace(/^(ptr<\w+, *)?array<|.*/, '')
        : typeOf(owner, scope);
    if (!VECTOR_OR_MATRIX.test(type)) continue;
    if (last.text === '[' && !isBuffer && !/^(\d+[ui]?|[A-Z_]+)$/.test(textOf(last.items)))
      yield [
        last.line,
        'FXC refuses a write to a vector or a matrix at a variable index. Assign all of it with select(), or use an array.',
      ];
    if (/^([xyzw]{2,4}|[rgba]{2,4})$/.test(last.text))
      yield [last.line, 'Firefox refuses an assignment to a swizzle. Assign the whole vector.'];
  }
}

function* hiddenEffects({ body }, scope) {
  const hasEffect = (tokens) =>
    bodiesReached(tokens, scope).some((each) => callsIn(each).some(({ text }) => WRITES_ATOMIC.test(text)));
  for (const expression of listsIn(body).flatMap((list) => split(list, ';', ',', '{'))) {
    const at = expression.findIndex(({ text }) => text === '&&' || text === '||');
    if (at >= 0 && hasEffect(expression.slice(at + 1)))
      yield [
        expression[at].line,
        `Older Firefox and FXC evaluate both sides of ${expression[at].text}, and this side writes. Use if.`,
      ];
  }
}

function* readsGuardedBySelect({ body }) {
  for (const { text, line, args } of callsIn(body)) {
    if (text !== 'select' || args.length < 3) continue;
    const indexes = listsIn([...args[0], ...args[1]]).flatMap((list) =>
      list.filter((token) => token.text === '['),
    );
    const bounded = split(unwrapped(args[2]), '&', '&&').map((test) =>
      textOf(split(unwrapped(test), '<', '>=')[0]),
    );
    if (indexes.some(({ items }) => bounded.includes(textOf(items))))
      yield [
        line,
        'select() evaluates both values, and a read out of bounds may end the invocation. Limit the index with min(), or use if.',
      ];
  }
}

function* pointersToParts({ body }, { functions }) {
  for (const { text, line, args } of callsIn(body)) {
    if (functions.has(text) && args.some((argument) => argument[0].text === '&' && argument.length > 2))
      yield [
        line,
        'Firefox crashes on a pointer to a member or an element as an argument. Pass a whole local variable.',
      ];
  }
}

function* storageInVertexStage({ body, isVertexStage }, scope) {
  if (!isVertexStage) return;
  const read = bodiesReached(body, scope)
    .flatMap(listsIn)
    .flatMap((list) => list.filter((_, i) => list[i - 1]?.text !== '.'))
    .find(({ text }) => scope.variables.get(text)?.space.includes('storage'));
  if (read)
    yield [
      body[0].line,
      `Compatibility mode has no storage buffers in the vertex stage, which reads "${read.text}". Read it in the fragment stage.`,
    ];
}

const RULES = [
  logicAsArgument,
  unportableWrites,
  hiddenEffects,
  readsGuardedBySelect,
  pointersToParts,
  storageInVertexStage,
];

/** The hazards that one line shows. */
const PATTERNS = [
  [
    /@interpolate\((flat(?!, *either)|linear|\w+, *sample)/,
    'Compatibility mode refuses this interpolation. Use @interpolate(flat, either), or the default.',
  ],
  [
    /\bpow\(\d/,
    'pow() of a fixed base is not exact, even for whole powers. Multiply in a loop, or use ldexp().',
  ],
  [
    /[(=] ?([\w.]+) [!=]= \1[ ]?[);,]/,
    'A GPU may assume that there is no NaN, and drop this test. Test the bits, as lib/float-bits.wgsl does.',
  ],
  [
    /^const .*\b(bitcast<|(un)?pack\dx)/,
    'Firefox refuses bitcast and the packing functions in a const. Write the value out.',
  ],
];

/** Each hazard's `line` and `message`. `included` has the sources whose declarations this one may use. */
export function findHazards(source, included = []) {
  const tokens = tokensOf(source);
  const declarations = declarationsOf([...included.flatMap(tokensOf), ...tokens]);
  const inFunctions = [...declarationsOf(tokens).functions.values()].flatMap((own) => {
    const scope = { ...declarations, locals: localsOf(own) };
    return RULES.flatMap((rule) => [...rule(own, scope)]);
  });
  const inLines = source
    .split('\n')
    .flatMap((text, i) =>
      PATTERNS.filter(([pattern]) => pattern.test(text.split('//')[0])).map(([, message]) => [
        i + 1,
        message,
      ]),
    );
  return [...inFunctions, ...inLines]
    .map(([line, message]) => ({ line, message }))
    .sort((a, b) => a.line - b.line);
}
