// How C declares and calls a Fortran routine of one library.
import { bareAbi } from '../../backend/bare';
import type { Backend } from '../../backend/library';
import type { Abi } from '../../backend/vendors';
import { isSingle, type Precision } from '../../catalog/precision';
import { isData, isSetting, type Argument, type Call } from '../call';

const realType = (precision: Precision) => (isSingle(precision) ? 'float' : 'double');

const isLetter = (argument: Argument) =>
  isData(argument) ? argument.letter : isSetting(argument) && typeof argument.value === 'string';

const addressOf = (argument: Argument) => (isSetting(argument) ? '&' : '') + argument.name;

export class Linkage {
  readonly integer: string;
  private readonly abi: Abi;

  constructor(backend: Backend) {
    this.integer = backend.integerBits === 64 ? 'long long' : 'int';
    this.abi = bareAbi(backend.path ?? backend.name);
  }

  /** Of a setting, of an array's entries, or of what a predicate looks at. */
  typeOf(argument: Argument): string {
    if (isSetting(argument)) return isLetter(argument) ? 'char' : this.integer;
    if (!isData(argument)) return realType(argument.selects);
    if (argument.values instanceof Int32Array) return this.integer;
    return argument.values instanceof Float32Array ? 'float' : 'double';
  }

  prototype(name: string, precision: Precision, call: Call): string {
    const parameterOf = (each: Argument) =>
      'selects' in each ? `${this.integer} (*)(${this.typeOf(each)} *)` : `${this.typeOf(each)} *`;
    const parameters = call.arguments.map(parameterOf);
    parameters.push(...call.arguments.filter(isLetter).map(() => 'size_t'));
    let result = this.resultType(precision, call);
    if (this.returnsByPointer(precision, call)) {
      parameters.unshift(`${result} *`);
      result = 'void';
    }
    return `${result} ${this.symbolOf(name)}(${parameters.join(', ')});`;
  }

  /** The statements that make the call, and leave a function's value in `result`. */
  invocation(name: string, precision: Precision, call: Call): string[] {
    // Fortran takes the length of each letter after the other arguments.
    const lengths = call.arguments.filter(isLetter).map(() => '1');
    const list = [...call.arguments.map(addressOf), ...lengths].join(', ');
    const [symbol, result] = [this.symbolOf(name), `${this.resultType(precision, call)} result`];
    if (!call.returns) return [`${symbol}(${list});`];
    if (this.returnsByPointer(precision, call))
      return [`${result};`, `${symbol}(&result, ${list});`];
    return [`${result} = ${symbol}(${list});`];
  }

  private symbolOf(name: string): string {
    return this.abi.prefix + name + this.abi.suffix;
  }

  private resultType(own: Precision, { returns, resultPrecision = own }: Call): string {
    if (!returns) return 'void';
    if (returns === 'complex') return `${realType(resultPrecision)} _Complex`;
    if (returns !== 'real') return this.integer;
    return this.abi.floatReturnedAsDouble ? 'double' : realType(resultPrecision);
  }

  private returnsByPointer(precision: Precision, { returns }: Call): boolean {
    const { singleComplexReturnedByPointer: single, complexReturnedByPointer: double } = this.abi;
    return returns === 'complex' && (isSingle(precision) ? single : double);
  }
}
