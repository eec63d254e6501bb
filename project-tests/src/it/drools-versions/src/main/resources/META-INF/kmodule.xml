<kmodule xmlns="http://www.drools.org/xsd/kmodule">
  <kbase name="plant" packages="com.example">
    <ksession name="plant" clockType="pseudo"/>
  </kbase>
</kmodule>
