import type * as ES from "estree";

/** The variables of one run of a function or of a loop's block. The first item is the environment around it. */
export type Environment = unknown[];

/** What a node is turned into. */
export type Closure<T = unknown> = (environment: Environment) => T;

export interface Slot {
  /** How many environments outward it is. */
  hops: number;
  index: number;
}

/** The names of a block. Outside loops a block runs once a call, so it keeps its variables in its function's environment. */
export class Scope {
  private readonly indexes = new Map<string, number>();
  private readonly owner: Scope;
  /** Of the environment, where this scope has its own. */
  size = 1;

  constructor(
    private readonly outer: Scope | undefined,
    readonly hasEnvironment: boolean,
  ) {
    this.owner = outer && !hasEnvironment ? outer.owner : this;
  }

  declare(name: string): void {
    this.indexes.set(name, this.owner.size++);
  }

  declarePattern(pattern: ES.Pattern | null): void {
    if (pattern?.type === "Identifier") this.declare(pattern.name);
    else if (pattern?.type === "AssignmentPattern") this.declarePattern(pattern.left);
    else if (pattern?.type === "RestElement") this.declarePattern(pattern.argument);
    else if (pattern?.type === "ArrayPattern") for (const element of pattern.elements) this.declarePattern(element);
    else if (pattern?.type === "ObjectPattern")
      for (const property of pattern.properties)
        this.declarePattern(property.type === "Property" ? property.value : property);
  }

  /** Undefined for a global of the host. */
  find(name: string, hops = 0): Slot | undefined {
    const index = this.indexes.get(name);
    return index === undefined ? this.outer?.find(name, hops + Number(this.hasEnvironment)) : { hops, index };
  }

  enter(outer: Environment): Environment {
    const environment = new Array(this.size);
    environment[0] = outer;
    return environment;
  }
}

function outward(environment: Environment, hops: number): Environment {
  let reached = environment;
  for (let left = hops; left > 0; left--) reached = reached[0] as Environment;
  return reached;
}

export function reader({ hops, index }: Slot): Closure {
  if (hops === 0) return (environment) => environment[index];
  if (hops === 1) return (environment) => (environment[0] as Environment)[index];
  return (environment) => outward(environment, hops)[index];
}

export type Writer = (environment: Environment, value: unknown) => unknown;

export function writer({ hops, index }: Slot): Writer {
  if (hops === 0) return (environment, value) => (environment[index] = value);
  return (environment, value) => (outward(environment, hops)[index] = value);
}

export function unsupported(what: string): never {
  throw new Error(`The interpreter does not know ${what}`);
}
