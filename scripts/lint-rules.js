// The project's own rules for the linter.

const oneDeclarationEach = {
  create: (context) => ({
    'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]': (node) =>
      context.report({ node, message: 'Give each value a declaration of its own.' }),
  }),
};

export default { meta: { name: 'playground' }, rules: { 'one-declaration-each': oneDeclarationEach } };
