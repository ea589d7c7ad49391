/** A dense complex matrix in double precision, for making inputs and judging results. From 0. */
export class Matrix {
  re: Float64Array;
  im: Float64Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {
    this.re = new Float64Array(rows * cols);
    this.im = new Float64Array(rows * cols);
  }

  /** `entry(i, j)` gives a number or [re, im]. */
  static of(rows, cols, entry) {
    const result = new Matrix(rows, cols);
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) result.set(i, j, entry(i, j));
    }
    return result;
  }

  static identity(rows, cols = rows) {
    return Matrix.of(rows, cols, (i, j) => Number(i === j));
  }

  /** The matrix that has one column's entries on its diagonal, or `offset` diagonals above it. */
  static diagonal(column, rows = column.rows, cols = rows, offset = 0) {
    return Matrix.of(rows, cols, (i, j) => (j - i === offset ? column.get(Math.min(i, j), 0) : 0));
  }

  /** An entry as [re, im]; zero outside the matrix. */
  get(i, j) {
    if (i < 0 || j < 0 || i >= this.rows || j >= this.cols) return [0, 0];
    return [this.re[i + j * this.rows], this.im[i + j * this.rows]];
  }

  set(i, j, value) {
    const real = typeof value === 'number';
    this.re[i + j * this.rows] = real ? value : value[0];
    this.im[i + j * this.rows] = real ? 0 : value[1];
  }

  /** `change([re, im], i, j)` gives each new entry. */
  map(change) {
    return Matrix.of(this.rows, this.cols, (i, j) => change(this.get(i, j), i, j));
  }

  /** Zeroes the entries for which `keep(i, j)` is false. */
  where(keep) {
    return this.map((value, i, j) => (keep(i, j) ? value : 0));
  }

  /** The block that starts at (row, col), padded with zeros where it overhangs. */
  block(row, col, rows, cols) {
    return Matrix.of(rows, cols, (i, j) => this.get(row + i, col + j));
  }

  transpose(sign = 1) {
    const result = new Matrix(this.cols, this.rows);
    for (let j = 0; j < this.cols; j++) {
      for (let i = 0; i < this.rows; i++) {
        result.re[j + i * this.cols] = this.re[i + j * this.rows];
        result.im[j + i * this.cols] = sign * this.im[i + j * this.rows];
      }
    }
    return result;
  }

  adjoint() {
    return this.transpose(-1);
  }

  /** What the letter N, T or C asks for. */
  op(trans) {
    if (trans === 'N') return this;
    return trans === 'T' ? this.transpose() : this.adjoint();
  }

  /** Multiplied by a number or [re, im]. */
  scaled(factor) {
    const [x, y] = typeof factor === 'number' ? [factor, 0] : factor;
    const { rows, cols, re, im } = this;
    const result = new Matrix(rows, cols);
    for (let k = 0; k < re.length; k++) {
      result.re[k] = re[k] * x - im[k] * y;
      result.im[k] = re[k] * y + im[k] * x;
    }
    return result;
  }

  plus(other) {
    if (this.rows !== other.rows || this.cols !== other.cols) throw mismatch(this, other);
    const result = new Matrix(this.rows, this.cols);
    for (let k = 0; k < this.re.length; k++) {
      result.re[k] = this.re[k] + other.re[k];
      result.im[k] = this.im[k] + other.im[k];
    }
    return result;
  }

  minus(other) {
    return this.plus(other.scaled(-1));
  }

  times(other) {
    if (this.cols !== other.rows) throw mismatch(this, other);
    const { rows, cols, re, im } = this;
    const result = new Matrix(rows, other.cols);
    for (let j = 0; j < other.cols; j++) {
      for (let i = 0; i < rows; i++) {
        let real = 0;
        let imaginary = 0;
        for (let k = 0; k < cols; k++) {
          const left = i + k * rows;
          const right = k + j * cols;
          real += re[left] * other.re[right] - im[left] * other.im[right];
          imaginary += re[left] * other.im[right] + im[left] * other.re[right];
        }
        result.re[i + j * rows] = real;
        result.im[i + j * rows] = imaginary;
      }
    }
    return result;
  }

  /** The Frobenius norm. */
  norm() {
    return Math.sqrt(this.re.reduce((sum, re, k) => sum + re ** 2 + this.im[k] ** 2, 0));
  }
}

function mismatch(a, b) {
  return new Error(`a ${a.rows} × ${a.cols} matrix does not fit a ${b.rows} × ${b.cols} one`);
}
