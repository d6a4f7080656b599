% Writes the files in this folder: run "octave generate.m" in it. Each holds a variable of every
% type. For each real one, expected.txt has a line with its name, shape and values by rows.
1;

function expect(out, name, value)
  fprintf(out, "%s %d %d", name, rows(value), columns(value));
  fprintf(out, " %.17g", double(full(value))');
  fprintf(out, "\n");
end

dense = [1.5 -2 3; 4 0.1 -6];
v.dense = dense;
v.column = [1; 2; 1e300];
v.scalar = 2.5;
v.single_matrix = single(dense);
v.single_scalar = single(0.1);
v.bool_matrix = dense > 2;
v.bool_scalar = true;
for type = {"int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"}
  v.([type{1} "_matrix"]) = cast([1 -2 3; 100 0 -100] * 1e7, type{1});
  v.([type{1} "_scalar"]) = cast(7, type{1});
end
v.sparse_matrix = sparse([1 0 2.5; 0 -3 0]);
v.sparse_bool = sparse([1 0 1; 0 1 1] > 0);
v.sparse_zero = sparse(2, 3);
v.sparse_roomy = spalloc(3, 3, 9);
v.sparse_roomy(1, 2) = 4;
v.diagonal = diag([1 -2 3]);
v.diagonal_wide = 2 * eye(2, 3);
v.diagonal_single = single(eye(2));
v.permuted_columns = eye(3)(:, [2 3 1]);
v.permuted_rows = eye(3)([2 3 1], :);
v.range = 1:2:8;
v.range_tenths = 0:0.1:0.3;
v.range_down = 1:-0.3:0;
v.range_of_one = 5:3:6;
v.found = find([1 0 1]);

out = fopen("expected.txt", "w");
for [value, name] = v
  expect(out, name, value);
end
v.problem.title = "a matrix in a struct";
v.problem.A = sparse(dense);
v.problem.more.b = [7; 8];
expect(out, "problem.A", dense);
expect(out, "problem.more.b", [7; 8]);
fclose(out);

v.complex_scalar = 1 + 2i;
v.complex_matrix = [1 + 2i, 3];
v.complex_sparse = sparse([1 + 2i, 3]);
v.cells = {1, [1 2]};
v.records = struct("q", {1, 2});
v.cube = ones(2, 2, 2);
v.empty = [];
v.text = "not a variable:\n# name: dense\n# type: scalar\n9\n";
v.lines = ["abc"; "def"];
save -v6 v6.mat -struct v
save -v7 v7.mat -struct v
save -v4 v4.mat -struct v dense column scalar sparse_matrix complex_matrix text

v.a_closure = @(x) x + dense;
v.handle = @sin;
v.z_closure = @(x) x + dense';
v.complex_diagonal = diag([1i 2]);
save_header_format_string("# Created by Octave");
save -text text.mat -struct v
