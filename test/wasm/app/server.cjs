const ec = require('blas-ec');

const later = require('blas-ec/promises').det([[7]]);
void later
  .catch((error) => error.message)
  .then((det) => console.log(JSON.stringify([ec.getEngine(), ec.solve([[2]], [6]), det])));
